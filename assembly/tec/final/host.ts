/** The journal's buffer holds a block of this many values. */
export declare function journalFilled(length: i32): void;
