// What the kernel asks of the host, seldom.

/** Writes the literal of the label that two numbers stand for in this cell. */
export declare function describeLabel(literal: usize, cell: usize, first: f64, second: f64): void;

/** Writes a finite number that is too large for the table of digits. Returns the end. */
export declare function putLargeNumber(at: usize, value: f64, decimals: i32): usize;
