// The sky as on a map: the tracks in the chosen span, and where the satellites are at its end.
import { satelliteName } from "../../model/names.js";
import { RAMP, shadeAt } from "../../outputs/plot/palette.js";
import { QUANTITIES } from "../../outputs/plot/quantities.js";
import { colourAxis, SkyCells, skyPoint } from "../../outputs/plot/sky-cells.js";
import type { Sample, Shown } from "./curves.js";
import { button, card, clockText, html, svg } from "./dom.js";
import type { View } from "./view.js";

const SIZE = 360;
const RADIUS = 160;
/** With more cells than this, thinner tracks keep the names legible. */
const CROWDED_CELLS = 3000;
const CHOICES: [Shown, string][] = [
  ["vtec", "TEC"],
  ["roti", "ROTI"],
  ["s4", "S4"],
  ["sigmaPhi", "σφ"],
];
/** Above, below, right and left. */
// biome-ignore format: a table
const NAME_OFFSETS = [[0, -12], [0, 12], [19, 0], [-19, 0]];

function placeOf(azimuthDeg: number, elevationDeg: number): { x: number; y: number } {
  const [x, y] = skyPoint(azimuthDeg, elevationDeg).map((part) => SIZE / 2 + RADIUS * part);
  return { x, y };
}

function grid(): SVGElement {
  const rings = [0, 30, 60].map((degrees) =>
    svg("circle", { cx: SIZE / 2, cy: SIZE / 2, r: RADIUS * (1 - degrees / 90) }),
  );
  const [near, far] = [SIZE / 2 - RADIUS, SIZE / 2 + RADIUS];
  const cross = svg("path", { d: `M${near} ${SIZE / 2}H${far}M${SIZE / 2} ${near}V${far}` });
  const compass = [..."NESW"].map((name, index) => svg("text", placeOf(90 * index, -6), name));
  const elevations = [30, 60].map((degrees) => svg("text", placeOf(0, degrees), `${degrees}°`));
  return svg("g", { class: "grid" }, ...rings, cross, ...compass, ...elevations);
}

export class Sky {
  readonly element: HTMLElement;
  private choice: Shown = "vtec";
  private readonly buttons = CHOICES.map(([key, label]) =>
    button(label, () => {
      this.choice = key;
      this.draw();
    }),
  );
  private readonly canvas = html("canvas");
  private readonly marks = svg("g", { class: "marks" });
  private readonly scale = html("div", { class: "scale" });

  constructor(private readonly view: View) {
    const drawing = svg(
      "svg",
      { viewBox: `0 0 ${SIZE} ${SIZE}`, role: "img", "aria-label": "Sky plot" },
      grid(),
      this.marks,
    );
    const heading = [html("h2", {}, "Sky"), html("div", { class: "buttons" }, ...this.buttons)];
    this.element = card("sky", heading, html("div", { class: "disc" }, this.canvas, drawing), this.scale);
  }

  draw(): void {
    const { view } = this;
    const key = this.choice === "vtec" ? view.curves.tecKey : this.choice;
    for (const [index, [choice]] of CHOICES.entries()) {
      this.buttons[index].ariaPressed = String(choice === this.choice);
      this.buttons[index].hidden = index > 0 && !view.curves.has(choice);
    }
    const cells = new SkyCells();
    const ends = new Map<number, Sample>();
    let lastTime = 0;
    for (const sample of view.curves.samples(key, view.span)) {
      const { time, satellite, value, azimuthDeg, elevationDeg } = sample;
      if (!view.shows(satellite) || !(elevationDeg >= 0 && elevationDeg <= 90) || Number.isNaN(azimuthDeg)) continue;
      cells.add(skyPoint(azimuthDeg, elevationDeg), value);
      ends.set(satellite, sample);
      lastTime = time;
    }
    const last = [...ends.values()].filter(({ time }) => time === lastTime || view.hasFewPicked);
    const when = view.hasFewPicked ? "the tracks' ends" : clockText(lastTime);
    const dots = cells.dots(QUANTITIES[key].showsPeaks);
    const axis = colourAxis(
      key,
      dots.map(({ value }) => value),
    );
    const shadeOf = (value: number): string => shadeAt(axis.fraction(value));
    this.drawTracks(dots, shadeOf);
    this.drawMarks(last, shadeOf);
    const ticks = axis.ticks.map(({ value, label }) => {
      const tick = html("span", {}, label);
      tick.style.left = `${100 * axis.fraction(value)}%`;
      return tick;
    });
    const bar = html("div", {}, ...ticks);
    bar.style.background = `linear-gradient(to right, ${RAMP.join()})`;
    const caption = last.length > 0 ? `${axis.label}. Dots at ${when}` : "No directions are known.";
    this.scale.replaceChildren(last.length > 0 ? bar : "", html("p", { class: "faint" }, caption));
  }

  private drawTracks(dots: ReturnType<SkyCells["dots"]>, shadeOf: (value: number) => string): void {
    const { canvas } = this;
    canvas.width = canvas.height = Math.round(canvas.clientWidth * devicePixelRatio);
    const pen = canvas.getContext("2d");
    if (!pen) return;
    pen.scale(canvas.width / SIZE, canvas.width / SIZE);
    const dotRadius = dots.length > CROWDED_CELLS ? 1.1 : 1.8;
    for (const { point, value } of dots) {
      pen.fillStyle = shadeOf(value);
      pen.beginPath();
      pen.arc(SIZE / 2 + RADIUS * point[0], SIZE / 2 + RADIUS * point[1], dotRadius, 0, 2 * Math.PI);
      pen.fill();
    }
  }

  /** Each name goes wherever it first covers no mark and no other name. */
  private drawMarks(samples: Sample[], shadeOf: (value: number) => string): void {
    const places = samples.map(({ azimuthDeg, elevationDeg }) => placeOf(azimuthDeg, elevationDeg));
    const taken = places.map((place) => ({ ...place, reach: 16 }));
    const marks = samples.map(({ satellite, value }, index) => {
      const { x, y } = places[index];
      const room = NAME_OFFSETS.map(([across, down]) => ({ x: x + across, y: y + down })).find((spot) =>
        taken.every((other) => Math.abs(other.x - spot.x) > other.reach || Math.abs(other.y - spot.y) > 10),
      );
      if (room) taken.push({ ...room, reach: 24 });
      const name = satelliteName(satellite);
      const dot = svg("circle", { cx: x, cy: y, r: 5, fill: shadeOf(value) });
      const mark = svg("g", {}, svg("title", {}, `${name}: ${value.toFixed(2)}`), dot, room && svg("text", room, name));
      mark.addEventListener("click", () => this.view.toggle([satellite]));
      return mark;
    });
    this.marks.replaceChildren(...marks);
  }
}
