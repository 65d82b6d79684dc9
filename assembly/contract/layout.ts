// The f64 buffers that cross between host and core. Both compile this file. NaN means "not known" everywhere.

// An epoch: a header, then one row for each signal of each satellite, in any order.
/** The receiver's time tag, in GPS seconds since 1980-01-06. */
export const EPOCH_TIME = 0;
export const EPOCH_COUNT = 1;
export const EPOCH_HEADER = 2;

export const MEAS_SATELLITE = 0;
export const MEAS_SIGNAL = 1;
/** The GLONASS frequency channel, -7 to +6. */
export const MEAS_CHANNEL = 2;
export const MEAS_CODE_M = 3;
/** With RINEX's sign: it grows with the range. NaN while the half cycle is unresolved. */
export const MEAS_PHASE_CYCLES = 4;
export const MEAS_DOPPLER_HZ = 5;
export const MEAS_CN0 = 6;
/** 1 if the receiver reported a loss of lock since this signal's previous valid phase, else 0. */
export const MEAS_LOST_LOCK = 7;
export const MEAS_PHASE_SIGMA_CYCLES = 8;
export const MEAS_STRIDE = 9;
export const MAX_MEASUREMENTS = 1024;
export const EPOCH_LENGTH = EPOCH_HEADER + MAX_MEASUREMENTS * MEAS_STRIDE;

// The core's answer: one row for each satellite with code and phase on two bands, ordered by satellite.
export const ROW_SATELLITE = 0;
export const ROW_SIGNAL1 = 1;
export const ROW_SIGNAL2 = 2;
export const ROW_ARC = 3;
export const ROW_CODE_TEC = 4;
export const ROW_PHASE_TEC = 5;
export const ROW_LEVELLED_TEC = 6;
export const ROW_STEC = 7;
export const ROW_SIGMA = 8;
/** 1 where a published bias went into ROW_STEC, else 0; unknown without ROW_STEC. */
export const ROW_PUBLISHED = 9;
export const ROW_TRIPLE_TEC = 10;
export const ROW_VTEC = 11;
export const ROW_IPP_LAT_DEG = 12;
export const ROW_IPP_LON_DEG = 13;
export const ROW_ELEVATION_DEG = 14;
export const ROW_AZIMUTH_DEG = 15;
export const ROW_CN0 = 16;
export const ROW_ROTI = 17;
export const ROW_FREQUENCY1_HZ = 18;
export const ROW_FREQUENCY2_HZ = 19;
export const ROW_CODE1_M = 20;
export const ROW_CODE2_M = 21;
/** Phases in metres, with slips repaired: within an arc each keeps one integer ambiguity. */
export const ROW_PHASE1_M = 22;
export const ROW_PHASE2_M = 23;
export const ROW_ROT = 24;
export const ROW_DTEC = 25;
export const ROW_STRIDE = 26;
export const MAX_ROWS = 128;
