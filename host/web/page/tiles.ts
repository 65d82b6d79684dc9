// The few numbers at the top: the present ones of a live station, or those of the chosen span of a file.
import { parseSatellite, satelliteName } from "../../model/names.js";
import { Extremes } from "../../outputs/plot/extremes.js";
import { QUANTITIES } from "../../outputs/plot/quantities.js";
import { ZENITH } from "../frames.js";
import type { LiveState } from "../state.js";
import type { Sample, Shown, Span } from "./curves.js";
import { clockText, html } from "./dom.js";
import type { View } from "./view.js";

type Reading = Pick<Sample, "time" | "satellite" | "value">;

/** `scint` records come once a minute. */
const RECENT_S = 90;

function tile(name: string, value: string | undefined, remark: string): HTMLElement {
  return html("div", { class: "card" }, html("h2", {}, name), html("b", {}, value ?? "–"), html("p", {}, remark));
}

function highestTile(key: Shown, samples: Iterable<Reading>, otherwise: string): HTMLElement {
  let top: Reading | undefined;
  for (const sample of samples) if (!top || sample.value > top.value) top = sample;
  const { name, unit } = QUANTITIES[key];
  const remark =
    top && `${unit ? `${unit}, ` : ""}${satelliteName(top.satellite)} at ${clockText(top.time).slice(0, 5)}`;
  return tile(`Highest ${name}`, top?.value.toFixed(2), remark ?? otherwise);
}

/** Without a status the station is out of reach, and no old number passes for a present one. */
export function liveTiles({ curves }: View, status?: LiveState["status"]): HTMLElement[] {
  const { zenith, sats, calibratedSats, receiver, satellites = [] } = status ?? {};
  const now = sats && status?.time ? Date.parse(status.time) / 1000 : Number.NaN;
  const recent: Span = [now - RECENT_S, now + 1];
  const rotis = (sats ? satellites : []).flatMap(({ sat, roti }) =>
    roti === undefined ? [] : { time: now, satellite: parseSatellite(sat), value: roti },
  );
  const isSlow = receiver?.rateHz !== undefined && receiver.rateHz < 10;
  return [
    tile("Zenith TEC", zenith?.vtec.toFixed(1), zenith ? `± ${zenith.sigma.toFixed(1)} TECU` : "not known"),
    tile("Satellites", sats?.toString(), status ? `${calibratedSats} calibrated` : "not known"),
    highestTile("roti", rotis, "not known"),
    highestTile("s4", curves.samples("s4", recent), isSlow ? "needs 10 Hz or more" : "not known"),
  ];
}

export function fileTiles(view: View): HTMLElement[] {
  const { curves, span } = view;
  const { times, series } = curves.table("vtec");
  const isShown = (value: number | null, at: number): value is number =>
    value !== null && times[at] >= span[0] && times[at] <= span[1];
  const zenith = new Extremes(series.get(ZENITH)?.filter(isShown));
  const { low, high } = zenith.range();
  const samples = (key: Shown): Sample[] =>
    [...curves.samples(key, span)].filter(({ satellite }) => view.shows(satellite));
  const satellites = new Set(samples(curves.tecKey).map(({ satellite }) => satellite));
  const none = "not in these records";
  return [
    zenith.count > 0
      ? tile("Zenith TEC", `${low.toFixed(1)} to ${high.toFixed(1)}`, "TECU")
      : tile("Zenith TEC", undefined, none),
    tile("Satellites", String(satellites.size), "in the charts"),
    highestTile("roti", samples("roti"), none),
    highestTile("s4", samples("s4"), none),
  ];
}
