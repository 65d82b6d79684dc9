// The table of satellites, and the sky plot beside it.

import type { SatelliteStatus } from "../records/status.js";
import { rounded } from "../records/table.js";
import { type Line, type Span, type Style, spread, styled } from "./text.js";

const SYSTEM_STYLES: Record<string, Style> = { G: "green", R: "red", E: "blue", C: "yellow", J: "magenta" };
const SMALLEST_SKY_RADIUS = 3;

type Column = [title: string, field: keyof SatelliteStatus, width: number, decimals: number];

const DIRECTION: Column[] = [
  ["el", "el", 3, 0],
  ["az", "az", 4, 0],
  ["C/N0", "cn0", 5, 0],
];
const CALIBRATED: Column[] = [
  ["slant", "stec", 7, 1],
  ["±", "sigma", 5, 1],
  ["vert.", "vtec", 7, 1],
];
/** Without orbits there is nothing else. */
const UNCALIBRATED: Column[] = [["levelled, biased", "levelledTec", 19, 1]];
const ROTI: Column = ["ROTI", "roti", 6, 2];
const TABLE_WIDTH = 48;

function table(satellites: SatelliteStatus[], height: number): Line[] {
  const calibrated = satellites.some(({ stec }) => stec !== undefined);
  const columns = [...DIRECTION, ...(calibrated ? CALIBRATED : UNCALIBRATED), ROTI];
  const highestFirst = satellites.toSorted((a, b) => (b.el ?? -90) - (a.el ?? -90));
  const shown = highestFirst.slice(0, satellites.length < height ? height - 1 : height - 2);
  const rows = shown.map((satellite): Line => {
    const cells = columns.map(([, field, width, decimals]) => {
      const value = satellite[field];
      return (typeof value === "number" ? value.toFixed(decimals) : "-").padStart(width);
    });
    return [styled(SYSTEM_STYLES[satellite.sat[0]], satellite.sat), ` ${satellite.signals}  `, ...cells];
  });
  const heading = `sat signals${columns.map(([title, , width]) => title.padStart(width)).join("")}`;
  const hidden = satellites.length - shown.length;
  return [[styled("bold", heading)], ...rows, ...(hidden > 0 ? [[styled("dim", `and ${hidden} more`)]] : [])];
}

/** North is up and east is right, as on a map. A character is twice as tall as it is wide. */
function skyPlot(satellites: SatelliteStatus[], radius: number): Line[] {
  const grid: Span[][] = Array.from({ length: 2 * radius + 1 }, () => Array(4 * radius + 1).fill(" "));
  const place = (azimuthDeg: number, elevationDeg: number): [row: Span[], column: number] => {
    const distance = radius * (1 - Math.max(elevationDeg, 0) / 90);
    const angle = (azimuthDeg * Math.PI) / 180;
    return [
      grid[radius - rounded(distance * Math.cos(angle), 0)],
      2 * radius + rounded(2 * distance * Math.sin(angle), 0),
    ];
  };
  const mark = (azimuthDeg: number, elevationDeg: number, span: Span) => {
    const [row, column] = place(azimuthDeg, elevationDeg);
    row[column] = span;
  };
  for (let step = 0; step < 4 * radius; step++) mark((step * 90) / radius, 0, styled("dim", "·"));
  mark(0, 90, styled("dim", "+"));
  for (const [quarter, letter] of [..."nesw"].entries()) mark(quarter * 90, 0, styled("dim", letter));
  for (const { sat, az, el } of satellites) {
    if (az !== undefined && el !== undefined) mark(az, el, styled(SYSTEM_STYLES[sat[0]], sat[0]));
  }
  return grid;
}

/** At most `height` lines. The sky plot is left out where it has no room or nothing to show. */
export function satellitePanel(satellites: SatelliteStatus[], width: number, height: number): Line[] {
  if (satellites.length === 0 || height < 3) return [];
  const rows = table(satellites, height);
  const radius = Math.floor(Math.min((height - 1) / 2, (width - TABLE_WIDTH - 3) / 4));
  if (radius < SMALLEST_SKY_RADIUS || satellites.every(({ el }) => el === undefined)) return rows;
  const sky = skyPlot(satellites, radius);
  const skyWidth = 4 * radius + 1;
  const rightEdge = Math.floor((TABLE_WIDTH + width + skyWidth) / 2);
  return Array.from({ length: Math.max(rows.length, sky.length) }, (_, index) =>
    spread(rows[index] ?? [], sky[index] ?? [], rightEdge),
  );
}
