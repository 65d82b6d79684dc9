// The header records about the station, and about what was done to its codes.
import { GPS } from "../../../assembly/contract/constellations.js";
import type { DecoderSink, ReceiverInfo } from "../../model/decoder.js";
import type { HeaderFacts } from "../../model/header-facts.js";
import { SYSTEM_LETTERS, SYSTEM_NAMES } from "../../model/names.js";
import { antennaPosition, positionFault } from "./antenna-position.js";
import { type HeaderLine, realsIn } from "./header.js";

/** Programs and sources that only make a C/A code match its P code, which leaves the bias between bands in place. */
const ALIGNING = /cc2noncc|p1\W?c1|p2\W?c2|c1\W?p1/i;
const NOTHING_APPLIED = /^[ -]*(?:none|n\/?a|unknown|no)?(?: +(?:none|n\/?a|unknown))?[ -]*$/i;
const MOVING = /CRAFT|AIRBORNE|FLOATING|BALLISTIC|ANIMAL|HUMAN/;

export class StationHeader {
  private receiver: ReceiverInfo = {};
  private markerM?: number[];
  private antennaOffsetM: number[] = [];
  private hasNewPosition = false;
  private platform: HeaderFacts["platform"] = "fixed";
  private readonly corrected = new Set<number>();
  private readonly aligned = new Set<number>();
  private hasNewCorrections = false;
  private advice: string[] = [];

  constructor(
    private readonly sink: DecoderSink,
    /** The station that the stream came from until now. */
    public marker?: string,
  ) {}

  read({ label, content }: HeaderLine): void {
    const set = (member: keyof ReceiverInfo, from: number, to: number) => {
      const text = content.slice(from, to).trim().replace(/ +/g, " ");
      if (text !== "") this.receiver[member] = text;
    };
    if (label === "MARKER NAME") set("marker", 0, 60);
    else if (label === "MARKER TYPE") this.readMarkerType(content.toUpperCase());
    else if (label === "ANT # / TYPE") set("antenna", 20, 40);
    else if (label === "REC # / TYPE / VERS") {
      set("serial", 0, 20);
      set("model", 20, 40);
      set("firmware", 40, 60);
    } else if (label === "APPROX POSITION XYZ") {
      this.markerM = realsIn(content).slice(0, 3);
      this.hasNewPosition = true;
    } else if (label === "ANTENNA: DELTA H/E/N") {
      this.antennaOffsetM = realsIn(content).slice(0, 3);
      this.hasNewPosition = true;
    } else if (label === "SYS / DCBS APPLIED") this.readCorrections(content);
    else if (label === "COMMENT" && /cc2noncc/i.test(content) && !this.aligned.has(GPS))
      this.readCorrections("G cc2noncc");
  }

  /** Tells the sink what is new. */
  report(): void {
    const { sink, platform } = this;
    const { marker = this.marker } = this.receiver;
    const markerM = this.hasNewPosition && platform !== "spaceborne" ? this.markerM : undefined;
    const fault = markerM && positionFault(markerM);
    const positionM = markerM && !fault ? antennaPosition(markerM, this.antennaOffsetM) : undefined;
    if (this.marker !== undefined && marker !== this.marker) sink.onStationChange();
    this.marker = marker;
    sink.onHeader?.({ marker, positionM, platform, corrected: [...this.corrected], aligned: [...this.aligned] });
    if (Object.keys(this.receiver).length > 0) sink.onReceiver(this.receiver);
    if (positionM) sink.onPosition(positionM, "declared");
    const remedy = "the position is computed from the measurements and orbits unless --position gives it";
    if (fault) this.advice.push(`the header's position ${fault}; ${remedy}`);
    if (this.hasNewCorrections) this.describeCorrections();
    for (const message of this.advice) sink.onNotice({ kind: "advice", message });
    this.receiver = {};
    this.advice = [];
    this.hasNewPosition = this.hasNewCorrections = false;
  }

  private readMarkerType(type: string): void {
    this.platform = type.includes("SPACEBORNE") ? "spaceborne" : MOVING.test(type) ? "moving" : "fixed";
    if (/NON.PHYSICAL/.test(type)) {
      this.advice.push("the marker is NON_PHYSICAL, a virtual station: its TEC comes from a network's model");
    }
  }

  /** A blank letter stands for every system, and blank fields for no correction. */
  private readCorrections(content: string): void {
    const how = content.slice(1);
    if (NOTHING_APPLIED.test(how)) return;
    for (const [system, letter] of [...SYSTEM_LETTERS].entries()) {
      if (/[ M]/.test(content[0]) || content[0] === letter)
        (ALIGNING.test(how) ? this.aligned : this.corrected).add(system);
    }
    this.hasNewCorrections = true;
  }

  private describeCorrections(): void {
    const names = (systems: Set<number>) => [...systems].map((system) => SYSTEM_NAMES[system]).join(", ");
    if (this.corrected.size > 0) {
      this.advice.push(
        `the codes of ${names(this.corrected)} are already corrected for biases (SYS / DCBS APPLIED), so neither published satellite biases nor broadcast group delays are applied to them; what is left is estimated`,
      );
    }
    if (this.aligned.size > 0) {
      this.advice.push(
        `the C/A codes of ${names(this.aligned)} are already corrected to match the P codes, so they take the P codes' published satellite biases`,
      );
    }
  }
}
