// One epoch's way through the network: range model, tomography, baselines, rovers.
import { stepOf } from "./baseline/baseline";
import { CoordinateCheck } from "./coordinates";
import { placeSunAndMoon } from "./range/tides";
import { Reference } from "./reference";
import { Rover } from "./rover/rover";
import { Station } from "./station";
import { tomographyBegin, tomographyUpdate } from "./tomography/index";

export class Network {
  readonly references: Array<Reference> = [] as Reference[];
  readonly rovers: Array<Rover> = [] as Rover[];
  readonly coordinates: CoordinateCheck;
  time: f64 = -Infinity;

  constructor(
    readonly stations: Array<Station>,
    readonly base: Station,
    spatialPrediction: bool,
    useTomography: bool,
  ) {
    this.coordinates = new CoordinateCheck(stations.length);
    for (let index = 0; index < stations.length; index++) {
      const station = stations[index];
      station.usesTomography = useTomography;
      if (station.isRover) this.rovers.push(new Rover(station, base, spatialPrediction));
      else if (station !== base) this.references.push(new Reference(station, base, spatialPrediction));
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
      if (isStep && this.coordinates.moveIfFarOff(station)) this.restartBaselinesOf(station);
      station.model(time);
    }
    if (isStep) this.feedTomography();
    for (let index = 0; index < this.references.length; index++) {
      const reference = this.references[index];
      if (reference.follow(time)) this.coordinates.review(reference, this.references);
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
