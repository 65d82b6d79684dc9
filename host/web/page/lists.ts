// What the page says in words: alerts, the station's health, and events.
import type { AlertSpan } from "../../outputs/plot/alerts.js";
import { type LooseRecord, numberIn, textIn } from "../../outputs/plot/figure.js";
import { sizeText, spanText } from "../../text/quantities.js";
import type { LiveState } from "../state.js";
import { button, html, timeText } from "./dom.js";
import type { View } from "./view.js";

export type Row = [name: string, value: string | undefined, isBad?: boolean];

const MOST_ALERTS = 100;
/** Shown on each side of an alert, at the least. */
const ALERT_MARGIN_S = 1200;

function alertItem({ kind, level, message, sats, start, end }: AlertSpan, view: View, isLive: boolean): HTMLElement {
  const length = end === undefined ? (isLive ? "going on" : "to the end") : start && `for ${spanText(end - start)}`;
  const when = start === undefined ? `until ${timeText(end ?? 0)}` : `${timeText(start)}, ${length}`;
  const show = (): void => {
    const [from, until] = [start ?? view.whole[0], end ?? view.whole[1]];
    const marginS = Math.max(ALERT_MARGIN_S, (until - from) / 4);
    view.show([from - marginS, until + marginS]);
  };
  const heading = button(`${level} ${kind}`, show, { class: "zoom-link", title: "Show it in the charts" });
  return html("li", { class: level }, heading, html("time", {}, when), html("p", { title: sats }, message));
}

export function alertItems(view: View, isLive: boolean): HTMLElement[] {
  const { alerts } = view;
  const none = isLive ? "None." : "None in these records.";
  const remark =
    alerts.length === 0 ? none : alerts.length > MOST_ALERTS && `And ${alerts.length - MOST_ALERTS} earlier.`;
  const items = alerts.slice(-MOST_ALERTS).map((alert) => alertItem(alert, view, isLive));
  return [...items.reverse(), ...(remark ? [html("li", { class: "faint" }, remark)] : [])];
}

export function eventItems(events: { time?: string; message: string }[]): HTMLElement[] {
  return events
    .map(({ time, message }) =>
      html("li", {}, time && html("time", {}, timeText(Date.parse(time) / 1000)), html("p", {}, message)),
    )
    .reverse();
}

/** Of a `health` record, or of the same readings in the status. */
export function healthRows(health: LooseRecord): Row[] {
  const share = numberIn(health.epochShare);
  const celsius = (field: unknown): string | undefined => numberIn(field)?.toFixed(0).concat(" °C");
  const state = (name: string, field: unknown, good: string): Row => [name, textIn(field), field !== good];
  return [
    ["Epochs that came", share === undefined ? undefined : `${Math.round(100 * share)} %`, (share ?? 1) < 0.9],
    state("Antenna", health.antenna, "ok"),
    state("Jamming", health.jamming, "none"),
    state("Spoofing", health.spoofing, "none"),
    ["Receiver temperature", celsius(health.receiverTemperature)],
    ["Board temperature", celsius(health.boardTemperature)],
    state("Under-voltage", health.underVoltage, "no"),
  ];
}

export function statusRows(status: LiveState["status"]): Row[] {
  const { receiver, calibration, position, broker, disk } = status;
  const name = [receiver.model, receiver.source].filter(Boolean).join(" on ");
  const backlog = broker?.backlogBytes ? `, backlog ${sizeText(broker.backlogBytes)}` : "";
  const free = disk.freeBytes === undefined ? undefined : `${sizeText(disk.freeBytes)} free`;
  return [
    ["Receiver", receiver.connected ? name : "not connected", !receiver.connected],
    ["Rate", receiver.rateHz ? `${receiver.rateHz} Hz` : undefined],
    [
      "Last TEC",
      receiver.dataAgeS === undefined ? "none yet" : `${spanText(receiver.dataAgeS)} ago`,
      status.sats === 0,
    ],
    ["Calibration", calibration && `${calibration.cal}, slant ± ${calibration.sigma.toFixed(1)} TECU`],
    ...healthRows(status.health),
    ["Broker", broker && `${broker.connected ? "connected" : "not connected"}${backlog}`, !broker?.connected],
    ["Disk", disk.problem ?? free, disk.problem !== undefined],
    [
      "Position",
      position && `${position.lat.toFixed(4)}°, ${position.lon.toFixed(4)}°, ${position.height.toFixed(0)} m`,
    ],
    ["Running", `${spanText(status.uptimeS)}, tecsonde ${status.software}`],
  ];
}

/** Rows without a value are left out. */
export function rowItems(rows: Row[]): HTMLElement[] {
  return rows.flatMap(([name, value, isBad]) =>
    value ? [html("dt", {}, name), html("dd", isBad ? { class: "bad" } : {}, value)] : [],
  );
}
