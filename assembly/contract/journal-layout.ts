// The journal of a Kalman filter, which the smoother reads backward. Both sides compile this file.

/** The journal leaves the core in blocks of whole entries, of at most this many f64. */
export const JOURNAL_BLOCK = 32768;
export const JOURNAL_STATES = 640;

// The last value of an entry says what it is. These come before it:
/** Each state's covariance with the prediction, each term's slot and factor, the two counts, the innovation, its variance. */
export const ENTRY_UPDATE = 0;
/** The slot and the factor. */
export const ENTRY_SCALE = 1;
/** The target, the source and the factor. */
export const ENTRY_MIX = 2;
export const ENTRY_CLEAR = 3;
/** Each state's covariance with the marked one, their count, and a mark. */
export const ENTRY_MARK = 4;

// A mark asks for one state's smoothed value at that point of the journal, and comes back with it.
export const MARK_VALUE = 0;
export const MARK_VARIANCE = 1;
/** One of MARKED_... */
export const MARK_KIND = 2;
export const MARK_SATELLITE = 3;
export const MARK_ARC = 4;
/** Of an offset: levelled less phase TEC, and the variance that the filter cannot see. */
export const MARK_LEVELLING_TEC = 5;
export const MARK_UNMODELLED_VARIANCE = 6;
export const MARK_PUBLISHED = 7;
/** Of a bias: its pair, the TEC of a nanosecond, and the span of the arc. */
export const MARK_SIGNAL1 = 8;
export const MARK_SIGNAL2 = 9;
export const MARK_TEC_PER_NS = 10;
export const MARK_START = 11;
export const MARK_END = 12;
/** Of an offset: how many times larger its errors are than the filter's variance says. */
export const MARK_VARIANCE_FACTOR = 13;
/** Of an offset: the arc's lowest phase TEC. */
export const MARK_LOWEST_TEC = 14;
export const MARK_LENGTH = 15;

export const MARKED_ARC_START = 0;
export const MARKED_OFFSET = 1;
export const MARKED_BIAS = 2;
/** The offset in mid-arc. */
export const MARKED_PASSING_OFFSET = 3;

/** The final `dtec` takes its trend from samples this far apart, and this far before and after. */
export const TREND_SAMPLE_S = 30;
export const TREND_REACH_S = 3600;
export const TREND_KNOT_S = 300;
