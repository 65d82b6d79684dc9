// Lays the page out, and fills it from a file or from a live station.
import { spanText } from "../../text/quantities.js";
import type { FileState, LiveState } from "../state.js";
import { Charts } from "./charts.js";
import { card, fill, html, timeText } from "./dom.js";
import { alertItems, eventItems, healthRows, type Row, rowItems, statusRows } from "./lists.js";
import { Sky } from "./sky.js";
import { fileTiles, liveTiles } from "./tiles.js";
import { View } from "./view.js";

export class Page {
  readonly view = new View(() => this.draw());
  private readonly drawings = [new Charts(this.view), new Sky(this.view)];
  private readonly name = html("h1");
  private readonly verdict = html("span", { id: "verdict" });
  private readonly stamp = html("span", { class: "faint" });
  private readonly banners = html("div", { id: "banners", role: "alert" });
  private readonly tiles = html("div", { id: "tiles" });
  private readonly lists = { alerts: html("ul"), health: html("dl"), events: html("ul") };
  private isFile = false;

  constructor() {
    const [charts, sky] = this.drawings.map(({ element }) => element);
    const lists = Object.entries(this.lists).map(([name, list]) => card(name, [html("h2", {}, name)], list));
    const columns = [charts, html("div", {}, sky, ...lists)];
    const heading = html("header", { id: "top" }, this.name, this.verdict, this.stamp);
    document.body.append(heading, this.banners, this.tiles, html("main", {}, ...columns));
    let width = innerWidth;
    addEventListener("resize", () => {
      // A phone's address bar changes the height with every scroll.
      if (width !== innerWidth) this.draw();
      width = innerWidth;
    });
    matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.draw());
  }

  draw(): void {
    for (const drawing of this.drawings) drawing.draw();
    if (this.isFile) fill(this.tiles, ...fileTiles(this.view));
  }

  showFile({ title, alerts, health, events, stepS }: FileState): void {
    this.isFile = true;
    this.view.alerts = alerts;
    document.title = title || "tecsonde";
    this.name.textContent = title;
    this.stamp.textContent = stepS ? `tecsonde records, one every ${spanText(stepS)} at most` : "tecsonde records";
    this.showLists(health ? [["As of", String(health.time)], ...healthRows(health)] : [], events);
    this.draw();
  }

  showLive({ status, alerts }: LiveState): void {
    const { station, healthy, problem, warnings, time } = status;
    this.view.alerts = alerts;
    this.name.textContent = station;
    this.stamp.textContent = time ? `last epoch ${timeText(Date.parse(time) / 1000)} UTC` : "no epoch yet";
    this.showVerdict(healthy ? "healthy" : "unhealthy", [
      ...(healthy ? [] : [["severe", `Not healthy: ${problem ?? "the cause is not known"}`]]),
      ...status.alerts.map(({ level, message }) => [`weather ${level}`, `Alert: ${message}`]),
      ...warnings.map((warning) => ["moderate", warning]),
    ]);
    fill(this.tiles, ...liveTiles(this.view, status));
    this.showLists(
      statusRows(status),
      status.events.filter(({ kind }) => kind !== "alert"),
    );
  }

  showOutOfReach(sinceUnixS: number): void {
    const words = `The station has not answered since ${timeText(sinceUnixS)} UTC. What is shown below is old.`;
    this.showVerdict("out of reach", [["severe", words]]);
    fill(this.tiles, ...liveTiles(this.view));
  }

  private showVerdict(verdict: string, banners: string[][]): void {
    document.body.dataset.verdict = this.verdict.textContent = verdict;
    document.title = `${this.name.textContent || "tecsonde"}: ${verdict}`;
    fill(this.banners, ...banners.map(([level, words]) => html("p", { class: level }, words)));
  }

  private showLists(health: Row[], events: Parameters<typeof eventItems>[0]): void {
    fill(this.lists.alerts, ...alertItems(this.view, !this.isFile));
    fill(this.lists.health, ...rowItems(health));
    fill(this.lists.events, ...eventItems(events));
  }
}
