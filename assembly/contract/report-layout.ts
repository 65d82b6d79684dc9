// What the station core reports besides its rows. Both sides compile this file. NaN means "not known".

// An arc that has just ended.
export const ARC_SATELLITE = 0;
export const ARC_SIGNAL1 = 1;
export const ARC_SIGNAL2 = 2;
export const ARC_SIGNAL3 = 3;
export const ARC_NUMBER = 4;
export const ARC_START = 5;
export const ARC_END = 6;
export const ARC_EPOCHS = 7;
export const ARC_REASON = 8;
export const ARC_REPAIRS = 9;
export const ARC_N1 = 10;
export const ARC_N2 = 11;
export const ARC_EXTRA_WIDE_LANE = 12;
export const ARC_WIDE_LANE = 13;
export const ARC_FIXED_N1 = 14;
export const ARC_FIXED_N2 = 15;
export const ARC_FIXED_N3 = 16;
export const ARC_MP1_M = 17;
export const ARC_MP2_M = 18;
export const ARC_MP1_FILTERED_M = 19;
export const ARC_MP2_FILTERED_M = 20;
export const ARC_LENGTH = 21;

// Why it ended.
export const END_SLIP = 0;
export const END_LOCK = 1;
export const END_GAP = 2;
export const END_SIGNALS = 3;
export const END_RESTART = 4;
export const END_OF_DATA = 5;

export const ZENITH_VTEC = 0;
export const ZENITH_SIGMA = 1;
export const ZENITH_NORTH = 2;
export const ZENITH_EAST = 3;
export const ZENITH_SATELLITES = 4;
export const ZENITH_KLOBUCHAR = 5;
export const ZENITH_AATR = 6;
export const ZENITH_LENGTH = 7;

// Events, each with a satellite (or -1) and a number.
/** The step in seconds. */
export const EVENT_CLOCK_STEP = 0;
/** The jump in TECU. */
export const EVENT_SATELLITE_BIAS_JUMP = 1;
export const EVENT_RECEIVER_BIAS_JUMP = 2;
/** How many metres the declared position is from the code solution. */
export const EVENT_POSITION_CONTRADICTED = 3;
export const EVENT_USER_POSITION_CONTRADICTED = 4;
/** The signal that keeps slipping. */
export const EVENT_SIGNAL_REPLACED = 5;
export const EVENT_SIGNAL_SLIPPING = 6;

// Where the position comes from; a higher origin overrides a lower one.
export const POSITION_NONE = 0;
export const POSITION_CODE = 1;
export const POSITION_FIX = 2;
export const POSITION_DECLARED = 3;
export const POSITION_USER = 4;
