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

export const NOT_A_SATELLITE = -2;
/** A well-formed name that we have no place for, such as L01, is this less 100 times its letter from A and its number. */
export const UNKNOWN_SATELLITES = -3;

// Whether a signal's phase is its own, or one that a band's codes share. It then goes to the codes that are there.
export const PHASE_OWN = 0;
export const PHASE_SHARED = 1;
/** The last of those gets the phase without a code, if no other has taken it. */
export const PHASE_SHARED_LAST = 2;

// Counts of what went into no epoch. The first are by unknown satellite.
/** By satellite, for a system without types. There is room for 16 systems. */
export const UNREAD_UNTYPED = 2600;
/** By system and type. */
export const UNREAD_TYPES = UNREAD_UNTYPED + 16 * 64;
export const UNREAD_OVERFLOW = UNREAD_TYPES + 16 * MAX_TYPES;
/** Epochs whose strengths are not in dB-Hz. */
export const UNREAD_STRENGTHS = UNREAD_OVERFLOW + 1;
/** Lines with more values than types. */
export const UNREAD_SURPLUS = UNREAD_OVERFLOW + 2;
export const UNREAD_LENGTH = UNREAD_OVERFLOW + 3;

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
