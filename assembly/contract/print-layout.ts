// What the host shares with the kernel that prints rows of numbers (assembly/bytes/printing/).

/** A literal is a piece of text after its length, which takes this many bytes. */
export const LITERAL_HEADER_BYTES = 4;
/** The room for any literal but a line's head, and for any number. */
export const LITERAL_BYTES = 64;

// A cell prints one number of a row, or the label that two stand for. These are its bytes.
export const CELL_COLUMN = 0;
export const CELL_SECOND_COLUMN = 4;
/** Of a number: 0 to 3. */
export const CELL_DECIMALS = 8;
/** The address of a label's cache; 0 for a number. */
export const CELL_LABELS = 12;
export const CELL_BEFORE = 16;
export const CELL_ABSENT = CELL_BEFORE + LITERAL_BYTES;
export const CELL_BYTES = CELL_ABSENT + LITERAL_BYTES;

/** A cached label is its key, in 4 bytes, and then its literal. */
export const LABEL_BYTES = 4 + LITERAL_BYTES;
export const CACHED_LABELS = 512;
