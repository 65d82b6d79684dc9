// `batch`: folders of many stations and days to one file for each station and day (docs/archives.md).
import { statSync } from "node:fs";
import { basename } from "node:path";
import { InputError } from "../model/errors.js";
import { DAY_S } from "../model/time.js";
import { packageVersion } from "../platform/package.js";
import { describeFileError } from "../storage/errors.js";
import { makeFolder } from "../storage/folder.js";
import { dayText, workFolder } from "./folder.js";
import type { BatchOptions, DaySummary, Stream } from "./job.js";
import { Ledger } from "./ledger.js";
import { OrbitIndex } from "./orbit-index.js";
import { StationPlan } from "./plan.js";
import { Pool } from "./pool.js";
import { groupByStation } from "./stations.js";
import { writeSummary } from "./summary.js";
import type { Finding } from "./survey.js";
import { walk } from "./walk.js";

export interface BatchRequest {
  paths: readonly string[];
  options: BatchOptions;
  jobs: number;
  /** This is part `index` of `count`, from 1. */
  shard: { index: number; count: number };
  /** For the files that have no marker name. */
  fallbackStation?: string;
}

export interface BatchListener {
  onProgress(done: number, total: number, unit: string): void;
  onDay(day: DaySummary): void;
  onWarning(message: string): void;
}

export interface BatchResult {
  summaryPath: string;
  /** Counts of station-days, and of the files that were of no use. */
  written: number;
  present: number;
  empty: number;
  warned: number;
  /** Of streams. */
  failed: number;
  unusable: number;
}

const MOST_PATHS_PER_JOB = 64;

export class BatchRun {
  private readonly pool: Pool;
  private readonly faults: string[] = [];
  private readonly software = `tecsonde ${packageVersion()}`;
  private written = 0;
  private warned = 0;
  private readonly failures: string[] = [];

  constructor(
    private readonly request: BatchRequest,
    private readonly listener: BatchListener,
  ) {
    this.pool = new Pool(request.jobs);
  }

  async run(): Promise<BatchResult> {
    const { out, format } = this.request.options;
    try {
      makeFolder(workFolder(out), 0o777);
    } catch (error) {
      throw new InputError(`cannot write to ${out}: ${describeFileError(error)}`);
    }
    const findings = await this.survey();
    const stations = this.plans(findings).map((plan) => ({ plan, ledger: new Ledger(out, plan.station.stem, format) }));
    await this.runStreams(stations);
    const rows = stations.flatMap(({ ledger }) => ledger.rows);
    const { written, warned } = this;
    const present = Math.max(rows.filter(({ file }) => file).length - written, 0);
    const summaryPath = writeSummary(out, [...this.faults.sort(), ...this.failures.sort()]);
    return {
      summaryPath,
      written,
      present,
      empty: rows.filter(({ file }) => !file).length,
      warned,
      failed: this.failures.length,
      unusable: this.faults.length,
    };
  }

  close(): void {
    this.pool.close();
  }

  private fault(message: string): void {
    this.faults.push(message);
    this.listener.onWarning(message);
  }

  private async survey(): Promise<Finding[]> {
    const { paths, options, jobs } = this.request;
    const files = walk(paths, options.out, (message) => this.fault(message));
    const length = Math.min(Math.ceil(files.length / jobs), MOST_PATHS_PER_JOB);
    const parts = Array.from({ length: Math.ceil(files.length / length) }, (_, index) =>
      files.slice(index * length, (index + 1) * length),
    );
    const findings: Finding[] = [];
    let done = 0;
    const examine = async (part: string[]): Promise<void> => {
      const answer = await this.pool.ask({ options, paths: part });
      if ("findings" in answer) findings.push(...answer.findings);
      else if (part.length > 1) for (const path of part) await examine([path]);
      else if ("failure" in answer) this.fault(`cannot read ${part[0]}: ${answer.failure}`);
    };
    await this.pool.each(parts, async (part) => {
      await examine(part);
      done += part.length;
      this.listener.onProgress(done, files.length, "files sorted");
    });
    for (const finding of findings) if (finding.role === "other" && finding.fault) this.fault(finding.fault);
    return findings;
  }

  private plans(findings: readonly Finding[]): StationPlan[] {
    const { options, shard, fallbackStation, paths } = this.request;
    const stations = groupByStation(
      findings.filter((finding) => finding.role === "measurements"),
      fallbackStation,
    );
    if (stations.length === 0)
      throw new InputError(
        `no file in ${paths.join(", ")} holds measurements: give folders of RINEX observations or receiver captures`,
      );
    const orbits = new OrbitIndex(findings.filter((finding) => finding.role === "orbits"));
    const recipe = JSON.stringify([
      this.software,
      options.pipeline,
      options.text,
      options.bias.map((path) => [basename(path), statSync(path).size]),
    ]);
    return stations
      .filter((_, index) => index % shard.count === shard.index - 1)
      .map((station) => new StationPlan(station, orbits, recipe));
  }

  private async runStreams(stations: { plan: StationPlan; ledger: Ledger }[]): Promise<void> {
    const { options } = this.request;
    const bytesOf = ({ files }: Stream): number => files.reduce((sum, { size }) => sum + size, 0);
    // The longest go first, so that no core is left alone with one at the end.
    const work = stations
      .flatMap(({ plan, ledger }) =>
        plan.streams(ledger).map((stream) => ({ plan, ledger, stream, bytes: bytesOf(stream), daysRead: 0 })),
      )
      .sort((a, b) => b.bytes - a.bytes);
    const total = work.reduce((sum, { stream }) => sum + stream.days.length, 0);
    let done = 0;
    await this.pool.each(work, async (item) => {
      const { plan, ledger, stream } = item;
      const reach = (days: number): void => {
        done += days - item.daysRead;
        item.daysRead = days;
        this.listener.onProgress(done, total, "station-days");
      };
      const answer = await this.pool.ask({ options, stream }, (gpsTime) =>
        reach(stream.days.filter((day) => day + 1 < gpsTime / DAY_S).length),
      );
      if ("days" in answer) this.enter(plan, ledger, stream, answer.days);
      if ("failure" in answer) {
        const message = `${stream.station} from ${dayText(stream.days[0])} failed: ${answer.failure}`;
        this.failures.push(message);
        this.listener.onWarning(message);
      }
      reach(stream.days.length);
    });
  }

  private enter(plan: StationPlan, ledger: Ledger, stream: Stream, rows: DaySummary[]): void {
    const entries = stream.days.map((day, index) => {
      const days = rows.filter((row) => row.day >= day && row.day < (stream.days[index + 1] ?? stream.endDay));
      const fingerprint = plan.fingerprint(
        day,
        days.map((row) => row.day),
      );
      return [day, { fingerprint, software: this.software, options: this.request.options.text, days }] as const;
    });
    ledger.enter(Object.fromEntries(entries));
    for (const row of rows.filter(({ day }) => !stream.kept.includes(day))) {
      if (row.file) this.written++;
      if (row.file && (row.reason ?? row.seriousWarning)) this.warned++;
      this.listener.onDay(row);
    }
  }
}
