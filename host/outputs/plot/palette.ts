// Colours that survive colour blindness and a grey print.
import { scaleLinear } from "d3-scale";

/** For systems, stations or a few satellites: Okabe and Ito's palette. */
export const DISTINCT_COLOURS = ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#777777"];
export const ALERT_COLOURS = { moderate: "#f0a830", severe: "#c8281e" };

const VIRIDIS = ["#440154", "#472d7b", "#3b528b", "#2c728e", "#21918c", "#28ae80", "#5ec962", "#addc30", "#fde725"];
/** So few that marks of one colour can share one element. */
const SHADES = 40;

const viridis = scaleLinear([...VIRIDIS.keys()], VIRIDIS);
export const RAMP = Array.from({ length: SHADES }, (_, shade) =>
  viridis(((shade + 0.5) / SHADES) * (VIRIDIS.length - 1)),
);

/** `fraction` runs from 0 to 1. */
export function shadeAt(fraction: number): string {
  return RAMP[Math.min(Math.floor(fraction * SHADES), SHADES - 1)];
}
