// The .Cmn table of Seemala's GPS-TEC: calibrated GPS rays by satellite and then time, on a shell at 350 km.
import type { Writable } from "node:stream";
import { GPS } from "../../../assembly/contract/constellations.js";
import * as layout from "../../../assembly/contract/layout.js";
import { InputError } from "../../model/errors.js";
import { numberOf, satelliteName, systemOf } from "../../model/names.js";
import type { Batch } from "../../records/batch.js";
import { ScratchFile } from "../../storage/scratch.js";
import { printable } from "../../text/printable.js";
import { type Provenance, type RecordWriter, written } from "../record-writer.js";

const HEADING = "MJdatet\t\t Time\t\t PRN\t Az\t Ele\t Lat\t Lon\t Stec\t Vtec\t S4\r\n";
const SHELL_KM = 350;
const RECORDS_SHELL_KM = 450;
/** The records' own pierce points show whether they belong to the position in the heading. */
const SAME_SITE_DEG = 0.1;
const UNIX_EPOCH_MJD = 40587;
const DAY_MS = 86_400_000;
const DEGREE = Math.PI / 180;
const UNKNOWN_S4 = -99;
const S4_LASTS_S = 60;
const BLOCK_CHARACTERS = 32768;

const eastward = (longitudeDeg: number): number => (longitudeDeg + 360) % 360;

function pierce(
  { latitudeDeg, longitudeDeg }: NonNullable<Provenance["position"]>,
  elevation: number,
  azimuth: number,
  shellKm: number,
) {
  const zenithAngle = Math.asin((6371 / (6371 + shellKm)) * Math.cos(elevation));
  const central = Math.PI / 2 - elevation - zenithAngle;
  const [sinLatitude, cosLatitude] = [Math.sin(latitudeDeg * DEGREE), Math.cos(latitudeDeg * DEGREE)];
  const north = Math.sin(central) * Math.cos(azimuth);
  const turn = Math.atan2(Math.sin(central) * Math.sin(azimuth), cosLatitude * Math.cos(central) - sinLatitude * north);
  return {
    latitudeDeg: Math.asin(sinLatitude * Math.cos(central) + cosLatitude * north) / DEGREE,
    longitudeDeg: eastward(longitudeDeg + turn / DEGREE),
    verticalShare: Math.cos(zenithAngle),
  };
}

export class CmnTable implements RecordWriter {
  /** Each satellite's rows wait for the end: the earlier ones on disk, at these places. */
  private readonly satellites: { places: number[]; text: string }[] = [];
  private origin?: Provenance;
  private isMixed = false;
  private readonly scratch = new ScratchFile();
  private readonly lastS4 = new Map<string, { s4?: number; gpsTime: number }>();

  constructor(
    private readonly output: Writable,
    private readonly provenance: () => Provenance,
  ) {}

  write({ gpsTime, time, station, tec: { values, count }, others }: Batch): void {
    for (const record of others)
      if (record.type === "scint" && record.signal === "1C") this.lastS4.set(record.sat, { s4: record.s4, gpsTime });
    if (count > 0 && !this.origin?.position) this.origin = this.provenance();
    const position = this.origin?.position;
    if (!position || count === 0) return;
    this.isMixed ||= station !== this.origin?.station;
    const days = Date.parse(time) / DAY_MS;
    const start = `${(UNIX_EPOCH_MJD + days).toFixed(6)}\t${(24 * (days % 1)).toFixed(6)}`;
    for (let row = 0; row < count * layout.ROW_STRIDE; row += layout.ROW_STRIDE) {
      const [satellite, stec] = [values[row + layout.ROW_SATELLITE], values[row + layout.ROW_STEC]];
      if (systemOf(satellite) !== GPS || !Number.isFinite(stec + values[row + layout.ROW_ELEVATION_DEG])) continue;
      const [elevationDeg, azimuthDeg] = [values[row + layout.ROW_ELEVATION_DEG], values[row + layout.ROW_AZIMUTH_DEG]];
      const point = pierce(position, elevationDeg * DEGREE, azimuthDeg * DEGREE, SHELL_KM);
      const own = pierce(position, elevationDeg * DEGREE, azimuthDeg * DEGREE, RECORDS_SHELL_KM);
      const eastDeg = ((values[row + layout.ROW_IPP_LON_DEG] - own.longitudeDeg + 540) % 360) - 180;
      const northDeg = values[row + layout.ROW_IPP_LAT_DEG] - own.latitudeDeg;
      this.isMixed ||= Math.hypot(northDeg, eastDeg * Math.cos(own.latitudeDeg * DEGREE)) > SAME_SITE_DEG;
      const last = this.lastS4.get(satelliteName(satellite));
      const s4 = (last && gpsTime - last.gpsTime < S4_LASTS_S ? last.s4 : undefined) ?? UNKNOWN_S4;
      const direction = `${azimuthDeg.toFixed(2)}\t${elevationDeg.toFixed(2)}`;
      const place = `${point.latitudeDeg.toFixed(3)}\t${point.longitudeDeg.toFixed(3)}`;
      const content = `${stec.toFixed(2)}\t${(stec * point.verticalShare).toFixed(2)}`;
      this.add(satellite, `${start}\t${numberOf(satellite)}\t${direction}\t${place}\t${content}\t${s4.toFixed(3)}\r\n`);
    }
  }

  async ready(): Promise<void> {}

  async finish(): Promise<void> {
    try {
      if (this.isMixed)
        throw new InputError(
          "a .Cmn file is for one station at one site, and the input has several or moves. Use batch, or another --format",
        );
      const { station, position, input } = this.origin ?? this.provenance();
      if (!position || this.satellites.length === 0)
        throw new InputError(
          "a .Cmn file holds calibrated GPS rays alone, and there are none. Check the orbits and --records, or choose another --format",
        );
      const place = [position.latitudeDeg, eastward(position.longitudeDeg), position.heightM];
      const title = `${printable(station)},\t"${printable(input).replaceAll('"', "'")}"`;
      await written(this.output, `${title}\r\r\n${place.map((value) => value.toFixed(5)).join("\t")}\r\r\n${HEADING}`);
      for (const { places, text } of this.satellites.flat()) {
        for (const at of places) await written(this.output, this.scratch.blockAt(at).slice());
        await written(this.output, text);
      }
    } finally {
      this.scratch.close();
    }
  }

  private add(satellite: number, line: string): void {
    this.satellites[satellite] ??= { places: [], text: "" };
    const own = this.satellites[satellite];
    own.text += line;
    if (own.text.length < BLOCK_CHARACTERS) return;
    own.places.push(this.scratch.append(Buffer.from(own.text, "latin1")));
    own.text = "";
  }
}
