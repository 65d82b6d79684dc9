// What the module asks of the host, seldom.

/** Writes the literal that names a satellite and its pair of signals. */
export declare function describePair(literal: usize, satellite: i32, signal1: i32, signal2: i32): void;

/** Writes a finite number that is too large for the table of digits. Returns the end. */
export declare function putLargeNumber(at: usize, value: f64, decimals: i32): usize;
