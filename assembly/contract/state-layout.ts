// How the core labels what it has learned. Both sides compile this file.

/** A state's key is its kind, owner and two signals, in fields of this many bits from the top down. */
export const KEY_BITS = 9;

/** The owner is the term's number. */
export const STATE_IONOSPHERE = 1;
/** A satellite's and the receiver's bias together; the owner is the satellite. */
export const STATE_BIAS = 2;
/** The receiver's part, to which published satellite biases are added; the owner is the system. */
export const STATE_RECEIVER = 3;
/** The receiver's part, to which broadcast group delays are added; the owner is the system. */
export const STATE_BROADCAST_DATUM = 4;
/** The kinds from here on last no longer than the arcs do, and are not stored. */
export const STATE_OFFSET = 5;
/** What a system's biases may have jumped by in an interruption; the owner is the system. */
export const STATE_JUMP = 6;
/** What a ray holds that the model lacks, in standard deviations; the owner is the satellite. */
export const STATE_RAY_ERROR = 7;

/** The third frequency's offsets, for each satellite. */
export const TRIPLE_SIGNAL1 = 0;
export const TRIPLE_SIGNAL2 = 1;
export const TRIPLE_SIGNAL3 = 2;
export const TRIPLE_FRACTION_CYCLES = 3;
export const TRIPLE_OFFSET_TEC = 4;
export const TRIPLE_VARIANCE = 5;
/** 0 for a steady offset, rising towards 1 with each arc in which it drifted. */
export const TRIPLE_UNSTEADINESS = 6;
export const TRIPLE_STRIDE = 7;

// The multipath model.
/** A GPS satellite draws the same path every sidereal day: two revolutions, cut into cells of 30 s. */
export const PATH_CELLS = 2880;
export const PATH_SATELLITES = 32;
/** The other systems take a week or more to repeat, so each shares a map of the sky among its satellites. */
export const MAP_ELEVATIONS = 90;
export const MAP_AZIMUTHS = 180;
export const MAP_CELLS = MAP_ELEVATIONS * MAP_AZIMUTHS;
export const CELLS = PATH_SATELLITES * PATH_CELLS + 4 * MAP_CELLS;

/** For each cell: the mean on the two signals in millimetres, then the weight in sixteenths of a visit. */
export const CELL_STRIDE = 3;
