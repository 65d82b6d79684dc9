// One epoch's way through the network: range model, tomography, baselines, rovers.
import { stepOf } from "./baseline/baseline";
import { CodeCheck } from "./coordinates/code-check";
import { PhaseCheck } from "./coordinates/phase-check";
import { placeSunAndMoon } from "./range/tides";
import { Reference } from "./reference";
import { Rover } from "./rover/rover";
import { Station } from "./station";
import { tomographyBegin, tomographyUpdate } from "./tomography/index";

export class Network {
  readonly references: Array<Reference> = [] as Reference[];
  readonly rovers: Array<Rover> = [] as Rover[];
  time: f64 = -Infinity;
  /** By station, and by reference. */
  private readonly codeChecks: Array<CodeCheck> = [] as CodeCheck[];
  private readonly phaseChecks: Array<PhaseCheck> = [] as PhaseCheck[];

  constructor(
    readonly stations: Array<Station>,
    readonly base: Station,
    spatialPrediction: bool,
    private readonly useTomography: bool,
  ) {
    for (let index = 0; index < stations.length; index++) {
      const station = stations[index];
      this.codeChecks.push(new CodeCheck(station));
      if (station.isRover) this.rovers.push(new Rover(station, base));
      if (station.isRover || station === base) continue;
      const reference = new Reference(station, base, spatialPrediction);
      this.references.push(reference);
      this.phaseChecks.push(new PhaseCheck(reference, this.references));
    }
  }

  solve(time: f64): void {
    const isStep = stepOf(time) !== stepOf(this.time);
    this.time = time;
    placeSunAndMoon(time);
    for (let index = 0; index < this.stations.length; index++) {
      const station = this.stations[index];
      station.begin(time);
      if (station.isRover) continue;
      if (isStep && this.codeChecks[index].update()) this.restartBaselinesOf(station);
      station.model(time);
    }
    // A tomography that is never fed predicts nothing.
    if (isStep && this.useTomography) this.feedTomography();
    for (let index = 0; index < this.references.length; index++) {
      if (this.references[index].follow(time)) this.phaseChecks[index].update();
    }
    for (let index = 0; index < this.rovers.length; index++) this.rovers[index].follow(time, this.references);
  }

  private feedTomography(): void {
    tomographyBegin(this.time);
    for (let index = 0; index < this.stations.length; index++) {
      if (!this.stations[index].isRover) this.stations[index].feedTomography();
    }
    tomographyUpdate();
  }

  private restartBaselinesOf(station: Station): void {
    for (let index = 0; index < this.references.length; index++) {
      if (station === this.base || station === this.references[index].station) this.references[index].reset();
    }
    for (let index = 0; index < this.rovers.length; index++) {
      if (station === this.rovers[index].baseline.base) this.rovers[index].baseline.reset();
    }
  }
}
