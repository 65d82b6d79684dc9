// Keeps an IONEX file up to date. Its header counts the maps and its RMS maps come last, so it is written whole.
import {
  accessSync,
  closeSync,
  constants,
  existsSync,
  lstatSync,
  openSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { UsageError } from "../../model/errors.js";
import type { TecMap } from "../../model/tec-map.js";
import { DAY_S, dateText } from "../../model/time.js";
import { describeFileError, type ReportEvent, WriteTrouble } from "../../storage/errors.js";
import { type IonexDescription, ionexText } from "./format.js";

const DATE = "{date}";
/** Two weeks at the default interval. Past it a file without a date in its name loses its oldest maps. */
const MOST_MAPS = 2017;

function startsAsIonex(path: string): boolean {
  const head = Buffer.alloc(80);
  const file = openSync(path, "r");
  readSync(file, head);
  closeSync(file);
  return head.includes("IONEX VERSION");
}

function moveAside(path: string): void {
  let number = 1;
  while (existsSync(`${path}.${number}`)) number++;
  if (existsSync(path)) renameSync(path, `${path}.${number}`);
}

export class IonexFile {
  /** Of all maps so far. */
  count = 0;
  readonly trouble: WriteTrouble;
  private maps: TecMap[] = [];
  private unsaved = false;
  /** Whether the file of the present maps has been written before. */
  private begun = false;

  /**
   * Throws a UsageError now for a path that could not be written later. With `keepsEarlier`, a file that is in the way
   * gets a number added to its name: what a live hub mapped before a restart cannot be made again.
   */
  constructor(
    private readonly pattern: string,
    private readonly description: IonexDescription,
    private readonly keepsEarlier: boolean,
    private readonly report: ReportEvent,
  ) {
    this.trouble = new WriteTrouble(pattern, report);
    try {
      accessSync(dirname(pattern), constants.W_OK);
      const existing = lstatSync(pattern, { throwIfNoEntry: false });
      if (pattern === "-" || pattern.endsWith("/") || (existing && !existing.isFile()))
        throw new Error("name a plain file");
      if (existing?.size && !startsAsIonex(pattern)) throw new Error("it exists and is no IONEX file");
    } catch (error) {
      throw new UsageError(`--ionex: cannot write ${pattern}: ${describeFileError(error)}`);
    }
  }

  add(map: TecMap): void {
    const last = this.maps.at(-1);
    const goesOn = last !== undefined && map.gpsTime > last.gpsTime;
    if (goesOn && this.pathOf(map) === this.pathOf(last)) this.append(map);
    else if (goesOn && map.gpsTime % DAY_S === 0) {
      // Readers interpolate between two maps, so midnight's belongs to both days. Alone, it starts no file.
      this.append(map);
      this.startFile([map]);
    } else {
      this.startFile([]);
      this.append(map);
    }
    this.count++;
  }

  /** Writes what has changed. A failure is reported, and leaves the earlier file as it was. */
  save(): void {
    if (!this.unsaved) return;
    const path = this.pathOf(this.maps[0]);
    const temporary = `${path}.new`;
    try {
      this.write(temporary);
      if (this.keepsEarlier && !this.begun) moveAside(path);
      renameSync(temporary, path);
      this.begun = true;
      this.unsaved = false;
      this.trouble.succeeded();
    } catch (error) {
      this.trouble.failed(error);
      if (statSync(temporary, { throwIfNoEntry: false })?.isFile()) rmSync(temporary);
    }
  }

  private startFile(maps: TecMap[]): void {
    this.save();
    this.maps = maps;
    this.begun = false;
    this.unsaved = false;
  }

  private append(map: TecMap): void {
    this.unsaved = true;
    if (this.maps.push(map) <= MOST_MAPS) return;
    this.maps.shift();
    if (this.count === MOST_MAPS) {
      this.report(
        "advice",
        `${this.pattern} keeps the last ${MOST_MAPS} maps only; ${DATE} in its name gives a file a day`,
      );
    }
  }

  private pathOf({ gpsTime }: TecMap): string {
    return this.pattern.replaceAll(DATE, dateText(gpsTime));
  }

  private write(path: string): void {
    const file = openSync(path, "w");
    try {
      for (const text of ionexText(this.maps, this.description)) writeFileSync(file, text);
    } finally {
      closeSync(file);
    }
  }
}
