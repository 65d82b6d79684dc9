// What the station core asks of the host.

/** `arcReport` holds an arc that has just ended. */
export declare function arcEnded(): void;

/** One of the EVENT_... kinds of contract/report-layout.ts. */
export declare function eventOccurred(kind: i32, satellite: i32, value: f64): void;

/** The published bias of `signal1` minus `signal2`, in nanoseconds, or NaN. */
export declare function publishedSatelliteBiasNs(satellite: i32, signal1: i32, signal2: i32): f64;
export declare function publishedStationBiasNs(satellite: i32, signal1: i32, signal2: i32): f64;
