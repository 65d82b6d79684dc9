// What the host shares with the module that reads text (assembly/files/rinex/). Both compile this file.

/** A longer line is skipped as damage. */
export const MAX_LINE_BYTES = 65536;
/** The window holds the start of a line from the last chunk, and a piece of the next. */
export const WINDOW_BYTES = MAX_LINE_BYTES + 65536;

/** For one system. BeiDou, which has the most, needs about 60. */
export const MAX_TYPES = 128;
/** The count in an epoch line has three columns. */
export const MAX_SATELLITES = 999;
/** A compact file's epoch line lists them all. */
export const EPOCH_LINE_BYTES = 41 + 3 * MAX_SATELLITES;

/** A well-formed name of a satellite that we have no place for, such as a low orbiter's. */
export const UNKNOWN_SATELLITE = -1;
export const NOT_A_SATELLITE = -2;

// What became of a line of an epoch.
export const RECORD_READ = 0;
/** It has a value that is no number. */
export const RECORD_UNREADABLE = 1;
/** It does not belong where it stands. */
export const RECORD_FOREIGN = 2;
/** It should go on with RINEX 2's list of satellites, and does not. */
export const RECORD_NO_LIST = 3;

// A navigation record's numbers, four to a line.
export const NUMBERS_PER_LINE = 4;
export const KEPLER_LINES = 8;
export const NAVIGATION_NUMBERS = KEPLER_LINES * NUMBERS_PER_LINE;
