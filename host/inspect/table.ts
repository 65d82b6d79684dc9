// A report as people read it.
import { describeKind } from "../files/kind.js";
import type { AccountEntry } from "../pipeline/account.js";
import { counted } from "../text/lists.js";
import { printable } from "../text/printable.js";
import { sizeText, spanText } from "../text/quantities.js";
import type { Report, SystemSignals } from "./report.js";

const LABEL_WIDTH = 10;
const MOST_FRAME_TYPES = 8;
const MOST_SUBJECTS = 4;
const POSITION_ORIGINS = { code: "computed", fix: "the receiver's fix", declared: "declared", user: "--position" };

type Cell = string | number;
type Part = string | false | 0 | undefined;

const listed = (...parts: Part[]): string => parts.filter(Boolean).join(", ");
const stepText = (seconds: number): string => (seconds < 120 ? `${seconds} s` : spanText(seconds));

/** A labelled paragraph that is broken between words, or nothing for no text. */
function paragraph(label: string, text: Part, width: number): string[] {
  const words = new RegExp(`\\S.{0,${width - LABEL_WIDTH - 1}}(?= |$)|\\S+`, "g");
  const lines = printable(text || "").match(words) ?? [];
  return lines.map((line, index) => (index === 0 ? label : "").padEnd(LABEL_WIDTH) + line.trimEnd());
}

/** Columns of numbers, also of those given as text, are set to the right. */
function grid(head: string[], rows: Cell[][] = []): string[] {
  if (rows.length === 0) return [];
  const texts = [head, ...rows].map((row) => row.map(String));
  const columns = head.map((_, at) => ({
    width: Math.max(...texts.map((row) => row[at].length)),
    isNumeric: rows.every((row) => /^(?:[\d.]+|-)$/.test(String(row[at]))),
  }));
  const pad = (text: string, at: number): string =>
    text[columns[at].isNumeric ? "padStart" : "padEnd"](columns[at].width);
  return texts.map((row) => row.map(pad).join("  ").trimEnd());
}

function spanOf({ span }: Report): Part {
  if (!span) return undefined;
  const [start, end] = [span.start, span.end].map((time) => time.slice(0, 19).replace("T", " "));
  return span.seconds > 0 ? `${start} to ${end} UTC (${spanText(span.seconds)})` : `${start} UTC`;
}

function epochsOf({ epochs, intervalSeconds: stepS, gaps, longestGapSeconds = 0, clockSteps }: Report): Part {
  return listed(
    epochs?.toString(),
    stepS && (stepS < 1 ? `at ${Number((1 / stepS).toPrecision(2))} Hz` : `every ${stepText(stepS)}`),
    gaps && `${counted(gaps, "gap")} of up to ${stepText(longestGapSeconds)}`,
    clockSteps && counted(clockSteps, "clock step"),
  );
}

function positionOf({ position }: Report): Part {
  if (!position) return undefined;
  const { latitudeDeg, longitudeDeg, heightM, origin } = position;
  return `${latitudeDeg.toFixed(5)},${longitudeDeg.toFixed(5)},${heightM.toFixed(1)} (${POSITION_ORIGINS[origin]})`;
}

function framesOf({ frames = [] }: Report): Part {
  const commonest = frames.toSorted((a, b) => b.count - a.count).slice(0, MOST_FRAME_TYPES);
  const others = frames.length - commonest.length;
  return listed(...commonest.map(({ type, count }) => `${type} (${count})`), others && counted(others, "other type"));
}

function facts(report: Report): [string, Part][] {
  const { receiver = {}, damage } = report;
  const isKnown = report.kind !== "capture" || report.verdict.readable;
  const content = report.kind === "capture" ? "a receiver capture" : describeKind(report.kind);
  return [
    ["File", `${report.file} (${listed(sizeText(report.bytes), ...report.packing)})`],
    ["Content", isKnown ? content + (report.format ? ` (${report.format})` : "") : "nothing that tecsonde knows"],
    ["Marker", receiver.marker],
    [
      "Receiver",
      listed(
        receiver.model,
        receiver.firmware && `firmware ${receiver.firmware}`,
        receiver.serial && `serial ${receiver.serial}`,
      ),
    ],
    ["Antenna", receiver.antenna],
    ["Position", positionOf(report)],
    ["Span", spanOf(report)],
    ["Epochs", isKnown && epochsOf(report)],
    ["Messages", framesOf(report)],
    ["Klobuchar", report.klobuchar && "coefficients given"],
    ["Damage", damage[0] ?? (report.verdict.readable && "none")],
    ...damage.slice(1).map((text): [string, Part] => ["", text]),
  ];
}

/** A signal that lacks a code or a phase gives no TEC. */
function signalList({ signals }: SystemSignals): string {
  return signals.map(({ signal, codes, phases }) => (codes > 0 && phases > 0 ? signal : `(${signal})`)).join(" ");
}

function subjectOf({ unit, system, signals = [], subjects = [] }: AccountEntry): string {
  if (unit === "epochs") return unit;
  return printable(
    system
      ? [system, ...signals].join(" ")
      : listed(...subjects.slice(0, MOST_SUBJECTS), subjects.length > MOST_SUBJECTS && "..."),
  );
}

function grids({ systems, pairs, orbits, biases, account }: Report): string[][] {
  const metres = (value?: number): string => value?.toFixed(2) ?? "-";
  return [
    grid(
      ["Tracked", "Sats", "Signals (in brackets: no code or no phase)"],
      systems?.map((row) => [row.system, row.satellites, signalList(row)]),
    ),
    grid(
      ["TEC from", "Sats", "Pair", "Arcs", "Slips", "Repaired", "MP1 m", "MP2 m"],
      pairs?.map((row) => [
        row.system,
        row.satellites,
        row.signals,
        row.arcs,
        row.slips,
        row.repaired,
        metres(row.mp1),
        metres(row.mp2),
      ]),
    ),
    grid(
      ["Became", "Count", "Sats", "Of"],
      account?.map((row) => [row.reason, row.count, row.satellites?.length ?? "-", subjectOf(row)]),
    ),
    grid(
      ["Orbits", "Sats", "Records"],
      orbits?.map((row) => [row.system, row.satellites, row.records]),
    ),
    grid(
      ["Biases", "Sats", "Stations", "Signals"],
      biases?.map((row) => [row.system, row.satellites, row.stations, row.signals.join(" ")]),
    ),
  ];
}

export function reportText(report: Report, width: number): string {
  const { tec, message } = report.verdict;
  const blocks = [
    facts(report).flatMap(([label, text]) => paragraph(label, text, width)),
    ...grids(report),
    [
      ...report.advice.flatMap((advice) => paragraph("Note", advice, width)),
      ...paragraph("TEC", `${tec ? "yes" : "no"}: ${message}`, width),
    ],
  ];
  return `${blocks.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n")}\n`;
}
