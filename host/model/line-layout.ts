// What the host shares with the module that writes `tec` and `zenith` lines (assembly/lines/). Both compile this file.

/** A literal is a piece of text after its length, which takes this many bytes. */
export const LITERAL_HEADER_BYTES = 4;
/** The room for any literal but a line's start, and for any number. */
export const LITERAL_BYTES = 64;
export const MAX_LINE_NUMBERS = 32;

// What a line says of its calibration.
export const CAL_SELF = 0;
export const CAL_PUBLISHED = 1;
export const CAL_NONE = 2;
