// What the reader has chosen to see: a span of time, and satellites.
import { systemOf } from "../../model/names.js";
import type { AlertSpan } from "../../outputs/plot/alerts.js";
import { DISTINCT_COLOURS } from "../../outputs/plot/palette.js";
import { Curves, type Span } from "./curves.js";

const SHORTEST_SPAN_S = 10;

export class View {
  readonly curves = new Curves();
  alerts: AlertSpan[] = [];
  /** None stands for all. */
  picked: number[] = [];
  /** Without `until`, it moves on with the newest data. */
  private zoom?: { lengthS: number; until?: number };

  constructor(private readonly onChange: () => void) {}

  get whole(): Span {
    const [from, until] = this.curves.span ?? [0, 0];
    return [Math.min(from, until - SHORTEST_SPAN_S), until];
  }

  get zoomLengthS(): number | undefined {
    return this.zoom?.lengthS;
  }

  get span(): Span {
    const [first, last] = this.whole;
    if (!this.zoom) return [first, last];
    const lengthS = Math.min(this.zoom.lengthS, last - first);
    const until = Math.min(Math.max(this.zoom.until ?? last, first + lengthS), last);
    return [until - lengthS, until];
  }

  /** Without a span, or with one that is longer than the data, everything shows. */
  show(span?: Span): void {
    const [first, last] = this.whole;
    const [from, until] = span ?? [first, last];
    const lengthS = Math.max(Math.round(until - from), SHORTEST_SPAN_S);
    this.zoom = span && lengthS < last - first ? { lengthS, until: until < last ? until : undefined } : undefined;
    this.onChange();
  }

  /** Picks these satellites, or lets them go if all of them are picked. */
  toggle(satellites: number[]): void {
    const others = this.picked.filter((satellite) => !satellites.includes(satellite));
    this.picked = others.length + satellites.length === this.picked.length ? others : [...others, ...satellites];
    this.onChange();
  }

  shows(satellite: number): boolean {
    return this.picked.length === 0 || this.picked.includes(satellite);
  }

  get hasFewPicked(): boolean {
    return this.picked.length > 0 && this.picked.length <= DISTINCT_COLOURS.length;
  }

  /** A few picked satellites have a colour each; otherwise each system has one. */
  colourOf(satellite: number): string {
    return DISTINCT_COLOURS[this.hasFewPicked ? this.picked.indexOf(satellite) : systemOf(satellite)];
  }
}
