// The header fields of `convert` that an archive centre asks for.
import { type Command, InvalidArgumentError } from "commander";
import type { Vector } from "../model/orbits.js";
import type { Site } from "../outputs/rinex/observation-header.js";

export interface SiteFlags {
  markerNumber?: string;
  observer?: string;
  agency?: string;
  receiverType?: string;
  receiverSerial?: string;
  antenna?: string;
  antennaSerial?: string;
  antennaHeight?: Vector;
  country?: string;
}

const MOST_OFFSET_M = 100;

function upTo(columns: number): (text: string) => string {
  return (text) => {
    if (text.length > columns) throw new InvalidArgumentError(`RINEX has room for ${columns} characters.`);
    return text;
  };
}

/** The IGS puts the radome's four letters in the last of the 20 columns. */
function parseAntenna(text: string): string {
  const [, model, radome] = /^(\S.{0,14}?) +([A-Z]{4})$/.exec(text.trim()) ?? [];
  return radome ? model.padEnd(16) + radome : upTo(20)(text);
}

function parseOffset(text: string): Vector {
  const metres = text.split(",").map((part) => (part.trim() === "" ? Number.NaN : Number(part)));
  if (![1, 3].includes(metres.length) || !metres.every((value) => Math.abs(value) < MOST_OFFSET_M)) {
    throw new InvalidArgumentError("Give metres, such as 0.125, or UP,EAST,NORTH.");
  }
  return [metres[0], metres[1] ?? 0, metres[2] ?? 0];
}

function parseCountry(text: string): string {
  if (!/^[A-Z]{3}$/i.test(text)) throw new InvalidArgumentError("Give the three letters of ISO 3166, such as NLD.");
  return text;
}

export function addSiteOptions(command: Command): void {
  command
    .option(
      "--country <CODE>",
      "the three letters in a long name, unless --station is one like ROOF00NLD",
      parseCountry,
    )
    .option("--marker-number <TEXT>", "such as the DOMES number", upTo(20))
    .option("--observer <NAME>", "who keeps the station", upTo(20))
    .option("--agency <NAME>", "and for whom", upTo(40))
    .option("--receiver-type <NAME>", "the IGS name, in place of what the receiver says", upTo(20))
    .option("--receiver-serial <TEXT>", "likewise", upTo(20))
    .option("--antenna <NAME>", 'the IGS name and radome, such as "TRM59800.00 SCIS"', parseAntenna)
    .option("--antenna-serial <TEXT>", "its serial number", upTo(20))
    .option("--antenna-height <METRES>", "of its reference point above the marker, or UP,EAST,NORTH", parseOffset);
}

export function siteOf(flags: SiteFlags): Partial<Site> {
  const { markerNumber, observer, agency, antenna, antennaSerial } = flags;
  const renamed = { model: flags.receiverType, serial: flags.receiverSerial, antennaOffsetM: flags.antennaHeight };
  return { markerNumber, observer, agency, antenna, antennaSerial, ...renamed };
}
