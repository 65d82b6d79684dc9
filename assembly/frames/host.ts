// What the host provides: host/receivers/framing/core.ts describes each.
export declare function onFrame(protocol: i32, type: i32, start: usize, length: i32): bool;
export declare function onGap(end: usize, length: f64, cause: i32): void;
export declare function onPages(message: i32, satellite: i32, detail: f64, start: usize, length: i32): void;
export declare function onTimeTag(time: f64): void;
export declare function onSystemTime(message: i32, week: i32, secondsOfWeek: i32): void;
export declare function onLeapSchedule(current: i32, week: i32, day: i32, next: i32): void;
export declare function leapCount(): f64;
