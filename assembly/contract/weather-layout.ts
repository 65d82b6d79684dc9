// What the station core says of space weather. Both sides compile this file. NaN means "not known".

/** Scintillation needs at least this many epochs a second. */
export const LOWEST_SCINT_RATE_HZ = 10;
/** Signals beyond this many at once get no indices. */
export const MAX_SCINT_ROWS = 384;

// The status, which the host looks at after every epoch.
/** Grows whenever anything else in the status or the alerts has changed. */
export const STATUS_REVISION = 0;
export const STATUS_RATE_HZ = 1;
/** The end of the last minute that was closed, in GPS seconds, and the count of its rows. */
export const STATUS_MINUTE_END = 2;
export const STATUS_SCINT_COUNT = 3;
/** 1 if in that minute most phases shook alike on every frequency, as they do when the antenna moves. */
export const STATUS_ANTENNA_MOVES = 4;
export const STATUS_LENGTH = 5;

// One row for each signal in a minute, ordered by satellite and signal.
export const SCINT_SATELLITE = 0;
export const SCINT_SIGNAL = 1;
export const SCINT_WAVELENGTH_M = 2;
export const SCINT_RATE_HZ = 3;
export const SCINT_CN0 = 4;
export const SCINT_LOCK_S = 5;
export const SCINT_S4 = 6;
/** The part of the total S4 that noise and the rounding of C/N0 explain. */
export const SCINT_S4_NOISE = 7;
export const SCINT_S4_TOTAL = 8;
/** The highest and lowest C/N0. */
export const SCINT_PEAK_CN0 = 9;
export const SCINT_FADE_CN0 = 10;
/** Five values in radians, over 1, 3, 10, 30 and 60 s. */
export const SCINT_SIGMA_PHIS = 11;
export const SCINT_SIGMA_PHI = 15;
/** The mean and standard deviation of code less carrier. */
export const SCINT_DIVERGENCE_M = 16;
export const SCINT_DIVERGENCE_SIGMA_M = 17;
// The rest is the same for all of a satellite's rows.
export const SCINT_ELEVATION_DEG = 18;
export const SCINT_AZIMUTH_DEG = 19;
export const SCINT_IPP_LAT_DEG = 20;
export const SCINT_IPP_LON_DEG = 21;
export const SCINT_ROTI = 22;
export const SCINT_TEC_SIGNAL2 = 23;
/** At the end of each quarter of the minute: slant TEC, and the phase TEC's change in that quarter. */
export const SCINT_QUARTERS = 24;
export const SCINT_STRIDE = 32;

// The kinds of alert, in the order of their rows.
export const FLARE = 0;
export const DISTURBANCE = 1;
export const IRREGULARITIES = 2;
export const SCINTILLATION = 3;
export const ALERT_KINDS = 4;

export const ALERT_ACTIVE = 0;
/** When it last started or ended. */
export const ALERT_TIME = 1;
/** The peak since the start, which of the thresholds it is held against, and what that is multiplied by. */
export const ALERT_VALUE = 2;
export const ALERT_MEASURE = 3;
export const ALERT_SCALE = 4;
export const ALERT_SEVERE = 5;
/** 1 if it ended because the data did. */
export const ALERT_CUT_SHORT = 6;
/** The count of the satellites that have shown it, and then those satellites. */
export const ALERT_SATELLITE_COUNT = 7;
export const ALERT_SATELLITES = 8;
export const ALERT_STRIDE = 136;

/** The period of an earthquake's pulse. A disturbance's scale is its period over this. */
export const PULSE_PERIOD_S = 240;

// The thresholds, which the host writes.
export const MEASURE_FLARE_RATE = 0;
export const MEASURE_DISTURBANCE_TEC = 1;
export const MEASURE_ROTI = 2;
export const MEASURE_S4 = 3;
export const MEASURE_SIGMA_PHI = 4;
export const MEASURES = 5;
