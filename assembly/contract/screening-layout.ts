// What the station core says about its input: the fate of each measurement, and where its sources contradict each other.

/** In MEAS_PHASE_SIGMA_CYCLES beside an unknown phase: the phase was withheld for its half-cycle flag. */
export const HALF_CYCLE_SIGMA = 0.5;

// Each measurement has one fate. The first two gave a record.
export const FATE_RECORD = 0;
export const FATE_NO_DIRECTION = 1;
export const FATE_BELOW_MASK = 2;
/** Its satellite's TEC came from other signals. */
export const FATE_SPARE = 3;
export const FATE_OTHER_SYSTEM = 4;
export const FATE_UNKNOWN_BAND = 5;
export const FATE_NO_CHANNEL = 6;
export const FATE_NO_CODE = 7;
export const FATE_NO_PHASE = 8;
export const FATE_HALF_CYCLE = 9;
export const FATE_COPY = 10;
export const FATE_PHASE_RATE = 11;
export const FATE_ONE_BAND = 12;
export const FATE_NO_PAIR = 13;
export const FATE_CODES_APART = 14;
export const FATE_CROWDED = 15;
/** Its pair has just dropped out, or its arc has just ended, and the next has yet to begin. */
export const FATE_WAITING = 16;
export const FATES = 17;

/** Each system's signals take columns as they appear. Column 0 takes those that find no room. */
export const COLUMNS = 32;
// The account has a cell for each system, column and fate, in that order.
export const CELL_COUNT = 0;
/** 64 bits, one for each satellite of the system. */
export const CELL_SATELLITES = 1;
export const CELL_LENGTH = 2;

// A finding has 64 bits for each system, as in a cell, and then the last value.
export const FINDING_INVERTED_PHASE = 0;
/** The value is the phase's change for each metre of the code's. */
export const FINDING_PHASE_RATE = 1;
export const FINDING_COPY = 2;
export const FINDING_TWO_CHANNELS = 3;
export const FINDING_WRONG_CHANNEL = 4;
export const FINDING_PRECISE_ORBIT = 5;
export const FINDING_BROADCAST_ORBIT = 6;
export const FINDING_ALL_ORBITS = 7;
/** The value is the height in metres. */
export const FINDING_IN_ORBIT = 8;
/** The value is how many seconds the time tags are behind GPS time. */
export const FINDING_TIME_OFFSET = 9;
/** The value is a code in metres. */
export const FINDING_RANGE_SCALE = 10;
/** The value is a slant TEC. */
export const FINDING_NEGATIVE_TEC = 11;
export const FINDING_SWAPPED_CODES = 12;
export const FINDINGS = 13;
