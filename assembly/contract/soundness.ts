// What every protocol's measurements must pass before they go into an epoch.

/** Far wider than the ranges to any satellite, since a receiver's clock error is part of them. */
const MAX_RANGE_M = 1e9;
/** RINEX has ten digits before the point. */
const MAX_PHASE_CYCLES = 1e10;
const MAX_DOPPLER_HZ = 1e6;

export function soundCode(rangeM: number): number {
  return rangeM > 0 && rangeM < MAX_RANGE_M ? rangeM : Number.NaN;
}

export function soundPhase(cycles: number): number {
  return cycles !== 0 && Math.abs(cycles) < MAX_PHASE_CYCLES ? cycles : Number.NaN;
}

export function soundDoppler(hertz: number): number {
  return Math.abs(hertz) < MAX_DOPPLER_HZ ? hertz : Number.NaN;
}

export function soundChannel(channel: number): number {
  return channel >= -7 && channel <= 6 ? channel : Number.NaN;
}
