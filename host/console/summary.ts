// One line for each part of the station.

import type { StationStatus } from "../records/status.js";
import { sizeText, spanText } from "../text/quantities.js";
import { type Line, type Span, spread, styled, widthOf } from "./text.js";

const LABEL_WIDTH = 12;
const BARS = "▁▂▃▄▅▆▇█";
/** So that noise is not blown up into weather. */
const SMALLEST_RANGE_TECU = 2;

function receiver(
  { receiver: { source, connected, model, rateHz, dataAgeS }, healthy }: StationStatus,
  width: number,
): Line {
  const name = [model, source].filter(Boolean).join(" on ");
  const age =
    dataAgeS === undefined
      ? "no TEC yet"
      : `data ${dataAgeS < 10 ? `${dataAgeS.toFixed(1)} s` : spanText(dataAgeS)} old`;
  const left = connected ? [name] : [styled("red", "not connected"), name && ` (was ${name})`];
  return spread(left, [rateHz ? `${rateHz} Hz, ` : "", styled(healthy ? undefined : "red", age)], width);
}

/** Means of neighbouring values, so that the whole series fits. */
function squeeze(values: (number | null)[], width: number): (number | null)[] {
  const size = Math.ceil(values.length / width);
  return Array.from({ length: Math.ceil(values.length / size) }, (_, index) => {
    const known = values.slice(index * size, (index + 1) * size).filter((value) => value !== null);
    return known.length > 0 ? known.reduce((sum, value) => sum + value) / known.length : null;
  });
}

function sparkline({ stepS, vtec }: StationStatus["history"], width: number): Line {
  const known = vtec.filter((value) => value !== null);
  const [low, high] = [Math.min(...known), Math.max(...known)];
  const scale = ` ${low.toFixed(1)} to ${high.toFixed(1)} in ${spanText(vtec.length * stepS)}`;
  if (known.length < 2 || width - scale.length < 8) return [];
  const range = Math.max(high - low, SMALLEST_RANGE_TECU);
  const bar = (value: number | null) =>
    value === null ? " " : BARS[Math.round(((value - low) / range) * (BARS.length - 1))];
  return [
    styled(
      "cyan",
      squeeze(vtec, width - scale.length)
        .map(bar)
        .join(""),
    ),
    styled("dim", scale),
  ];
}

function zenith({ zenith, history, healthy }: StationStatus, width: number): Line {
  const value = zenith && `${zenith.vtec.toFixed(1)} ± ${zenith.sigma.toFixed(1)} TECU  `;
  const start = [styled(value && healthy ? "bold" : "dim", value ?? "not known  ")];
  return [...start, ...sparkline(history, width - widthOf(start))];
}

function calibration({ calibration, zenith, sats }: StationStatus, width: number): Line {
  if (sats === 0) return [styled("dim", "waits for satellites")];
  if (!calibration) return [styled("dim", "waits for orbits and a position")];
  const origin =
    calibration.cal === "published" ? "published biases" : `self, ${calibration.restored ? "warm" : "cold"} start`;
  const klobuchar = zenith?.klobucharVtec;
  const model = klobuchar === undefined ? [] : [styled("dim", `Klobuchar ${klobuchar.toFixed(1)} TECU`)];
  return spread([`${origin}, slant ± ${calibration.sigma.toFixed(1)} TECU`], model, width);
}

/** The receiver's and the computer's own readings. Only what is wrong has a colour. */
function hardware({ health = {} }: StationStatus, width: number): Line {
  const { antenna, jamming, spoofing, receiverTemperature, boardTemperature, underVoltage, epochShare } = health;
  const state = (text: string, isGood: boolean): Span => styled(isGood ? undefined : "yellow", text);
  const parts = [
    antenna && state(`antenna ${antenna}`, antenna === "ok"),
    jamming && state(jamming === "none" ? "no jamming" : `jamming ${jamming}`, jamming === "none"),
    spoofing && spoofing !== "none" && state(`spoofing ${spoofing}`, false),
    underVoltage && underVoltage !== "no" && state(`under-voltage ${underVoltage}`, false),
    receiverTemperature !== undefined && `${receiverTemperature.toFixed(0)} °C`,
    boardTemperature !== undefined && `board ${boardTemperature.toFixed(0)} °C`,
  ].flatMap((part) => (part ? [", ", part] : []));
  const epochs =
    epochShare === undefined ? [] : [state(`${Math.floor(100 * epochShare)} % of epochs`, epochShare >= 0.95)];
  return spread(parts.length > 0 ? parts.slice(1) : [styled("dim", "no readings")], epochs, width);
}

function broker({ broker }: StationStatus, width: number): Line {
  if (!broker) return [styled("dim", "none")];
  const state = styled(broker.problem ? "yellow" : undefined, broker.connected ? "connected" : "not connected");
  const backlog = broker.backlogBytes > 0 ? styled("yellow", `backlog ${sizeText(broker.backlogBytes)}`) : "no backlog";
  const dropped = broker.droppedRecords > 0 ? styled("red", `, ${broker.droppedRecords} records dropped`) : "";
  return spread([state, ` to ${broker.url}`], [backlog, dropped], width);
}

function disk({ disk: { freeBytes, archiving, problem }, position, software }: StationStatus, width: number): Line {
  const free = freeBytes === undefined ? "" : `${sizeText(freeBytes)} free, `;
  const writing = problem ? styled("yellow", "writes fail") : archiving ? "archiving" : "no archive";
  const place = position && `${position.lat.toFixed(4)}, ${position.lon.toFixed(4)}, ${position.height.toFixed(0)} m`;
  const about = [place, software && `v${software}`].filter(Boolean).join("  ");
  return spread([free, writing], width >= 60 ? [styled("dim", about)] : [], width);
}

const PARTS = {
  Receiver: receiver,
  Health: hardware,
  "Zenith TEC": zenith,
  Calibration: calibration,
  Broker: broker,
  Disk: disk,
};

export function summary(status: StationStatus, width: number): Line[] {
  return Object.entries(PARTS).map(([label, part]) => [
    styled("dim", label.padEnd(LABEL_WIDTH)),
    ...part(status, width - LABEL_WIDTH),
  ]);
}
