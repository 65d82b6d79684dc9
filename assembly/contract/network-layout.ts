// The f64 buffers between the host and the network core. Both compile this file. NaN means "not known".

export const MAX_STATIONS = 200;

export const FIX_FLOAT = 0;
export const FIX_WIDE = 1;
export const FIX_FULL = 2;

// One double difference of a station against the base: measured for a reference station, predicted for a rover.
export const DD_SATELLITE = 0;
export const DD_REFERENCE = 1;
export const DD_SIGNAL1 = 2;
export const DD_SIGNAL2 = 3;
export const DD_FIX = 4;
export const DD_WIDE_LANE = 5;
export const DD_N1 = 6;
export const DD_TEC = 7;
export const DD_SIGMA_TEC = 8;
export const DD_RESIDUAL_M = 9;
export const DD_ELEVATION_DEG = 10;
export const DD_N2 = 11;
export const DD_STRIDE = 12;

// A rover's position, or for a reference station the offset of the data from its stated coordinates.
export const POSITION_X_M = 0;
export const POSITION_Y_M = 1;
export const POSITION_Z_M = 2;
export const POSITION_SIGMA_M = 3;
export const POSITION_FIX = 4;
export const POSITION_SATELLITES = 5;
/** Beside the offset: one of COORDINATES_... */
export const FINDING_KIND = 3;

export const COORDINATES_NEVER_AGREED = 0;
export const COORDINATES_STOPPED_AGREEING = 1;
export const COORDINATES_AGREE_AGAIN = 2;
