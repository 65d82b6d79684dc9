// The f64 buffer through which the host hands an orbit to a core. Both compile this file.

// Every broadcast orbit starts so. NaN means "not known".
export const ORBIT_TOE = 0;
export const ORBIT_TOC = 1;
export const ORBIT_HEALTH = 2;
export const ORBIT_AF0 = 3;
export const ORBIT_AF1 = 4;
export const ORBIT_AF2 = 5;
export const ORBIT_GROUP_DELAY1_S = 6;
export const ORBIT_GROUP_DELAY2_S = 7;
export const ORBIT_CHANNEL = 8;
export const ORBIT_ELEMENTS = 9;

// Then come Keplerian elements, counted from ORBIT_ELEMENTS, or GLONASS's position, velocity and acceleration.
export const KEPLER_SQRT_A = 0;
export const KEPLER_ECCENTRICITY = 1;
export const KEPLER_I0 = 2;
export const KEPLER_OMEGA0 = 3;
export const KEPLER_OMEGA = 4;
export const KEPLER_M0 = 5;
export const KEPLER_DELTA_N = 6;
export const KEPLER_OMEGA_DOT = 7;
export const KEPLER_I_DOT = 8;
export const KEPLER_CUC = 9;
export const KEPLER_CUS = 10;
export const KEPLER_CRC = 11;
export const KEPLER_CRS = 12;
export const KEPLER_CIC = 13;
export const KEPLER_CIS = 14;
export const BROADCAST_LENGTH = 24;

// A precise orbit is a window of samples: time, x, y, z and clock.
export const SAMPLE_STRIDE = 5;
export const PRECISE_WINDOW = 10;
export const ORBIT_BUFFER_LENGTH = SAMPLE_STRIDE * PRECISE_WINDOW;

/** How far from its reference time a broadcast orbit still gives a direction to a few hundredths of a degree. */
export const KEPLER_REACH_S = 86400;
export const GLONASS_REACH_S = 21600;
