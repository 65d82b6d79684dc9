// What host/protocols/ubx provides. The numbers serve its other messages too; -1 is none that is known.
export declare function ubxSatellite(gnssId: i32, svId: i32): i32;
export declare function ubxSignal(gnssId: i32, sigId: i32): i32;
/** A measurement that is unknown or empty. */
export declare function onDropped(gnssId: i32, svId: i32, sigId: i32): void;
