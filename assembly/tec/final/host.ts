/** The journal's buffer holds a block of this many values. */
export declare function journalFilled(length: i32): void;

/** The arc's `phaseTec` has been too high by `jumpTec` since this time. */
export declare function slipFound(satellite: i32, arc: i32, time: f64, jumpTec: f64): void;
