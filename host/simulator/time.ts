// Times are GPS seconds since 1980-01-06, or whole GPS milliseconds where the name ends in Ms.

export const HOUR_S = 3600;
export const DAY_S = 86400;
export const WEEK_S = 604800;
/** GPS minus UTC since 2017, which is as far back as the simulator goes. */
export const LEAP_S = 18;

const GPS_EPOCH_UNIX_MS = Date.UTC(1980, 0, 6);

export function gpsMsOf(date: Date): number {
  return date.getTime() - GPS_EPOCH_UNIX_MS + LEAP_S * 1000;
}

export function dateOf(timeMs: number): Date {
  return new Date(timeMs + GPS_EPOCH_UNIX_MS - LEAP_S * 1000);
}

export function weekOf(time: number): number {
  return Math.floor(time / WEEK_S);
}

export function floorTo(time: number, step: number): number {
  return Math.floor(time / step) * step;
}

/** The angle of a cycle. The remainder is exact, so it keeps its precision a billion seconds from the origin. */
export function cycleAngle(time: number, periodS: number): number {
  return (2 * Math.PI * (time % periodS)) / periodS;
}
