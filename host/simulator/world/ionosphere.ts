// Electron density in three dimensions: Chapman E and F2 layers that follow the Sun, the equatorial anomaly,
// travelling disturbances and a plasmasphere. TEC is its integral along a ray; there is no shell and no voxel.
import { DEGREE, direction, dot, plus, turnedAboutZ, unit, type Vector } from "../geometry.js";
import { Random } from "../random.js";
import type { WorldSettings } from "../scenario.js";
import { cycleAngle, gpsMsOf } from "../time.js";
import { flareTec, plumeShare } from "./events.js";
import { sunAt } from "./sun-and-moon.js";
import { type WaveDesign, type WaveField, Waves } from "./waves.js";

const EARTH_RADIUS_M = 6371e3;
const TECU = 1e16;
const DIPOLE = direction(80.8 * DEGREE, -72.7 * DEGREE);
/** The F2 layer is densest two hours after noon. */
const F2_LAG = 30 * DEGREE;
const F2_SLAB_M = 275e3;
const F2_TOP_M = 2500e3;
const CREST_SINE = Math.sin(15 * DEGREE);
const PLASMAPAUSE_L = 4.2;
/** A storm's large disturbances leave both auroral zones for the equator at 500 m/s. */
const AURORAL_WAVE = { amplitude: 0.08, lengthM: 1500e3, periodS: 3000 };

/** Amplitudes are fractions of the F2 density. */
const QUIET_WAVES: WaveDesign[] = [
  { amplitude: 0.07, lengthKm: 12000, periodMinutes: 2300 },
  { amplitude: 0.04, lengthKm: 5000, periodMinutes: 420 },
  { amplitude: 0.015, lengthKm: 1800, periodMinutes: 130 },
  { amplitude: 0.006, lengthKm: 300, periodMinutes: 25 },
];
const STORM_WAVES: WaveDesign[] = [
  { amplitude: 0.12, lengthKm: 4000, periodMinutes: 240 },
  { amplitude: 0.02, lengthKm: 600, periodMinutes: 35 },
  { amplitude: 0.015, lengthKm: 250, periodMinutes: 18 },
];

function chapman(scaleHeights: number): number {
  return Math.exp(0.5 * (1 - scaleHeights - Math.exp(-scaleHeights)));
}

/** A Chapman layer that holds one electron over each square metre. */
function unitLayer(heightM: number, peakM: number, scaleHeightM: number): number {
  return chapman((heightM - peakM) / scaleHeightM) / (Math.sqrt(2 * Math.PI * Math.E) * scaleHeightM);
}

/** The cosine of the Sun's zenith angle by day, falling smoothly to nothing through the twilight. */
function daylight(cosine: number): number {
  return 0.5 * (cosine + Math.sqrt(cosine * cosine + 0.04));
}

/**
 * The midpoint rule on heights from 80 to 19,000 km, some 20 km apart in the layers and wider above.
 * Fixed heights keep the integral smooth in time, as millimetre phase needs.
 */
const LEVELS = Array.from({ length: 48 }, (_, index) => {
  const stretchM = 4e3 * Math.exp((index + 0.5) / 5.72);
  const heightM = 76e3 + 18e3 * (index + 0.5) + stretchM;
  return {
    heightM,
    radiusM: EARTH_RADIUS_M + heightM,
    thicknessM: 18e3 + stretchM / 5.72,
    eLayer: 1.4e11 * chapman((heightM - 110e3) / 12e3),
    flareLayer: TECU * unitLayer(heightM, 200e3, 35e3),
    plumeLayer: TECU * unitLayer(heightM, 480e3, 90e3),
    plasmasphere: 1.1e10 / (1 + Math.exp((1000e3 - heightM) / 150e3)),
  };
});
type Level = (typeof LEVELS)[number];

/** How far along a unit ray it leaves a sphere about the Earth's centre. */
function distanceToSphere(origin: Vector, ray: Vector, radiusM: number): number {
  const along = dot(origin, ray);
  return Math.sqrt(radiusM ** 2 - dot(origin, origin) + along ** 2) - along;
}

export function piercePoint(origin: Vector, ray: Vector, heightM: number): Vector {
  return plus(origin, ray, distanceToSphere(origin, ray, EARTH_RADIUS_M + heightM));
}

/** The ionosphere at one instant. */
export class IonosphereState {
  private readonly sun: Vector;
  private readonly laggedSun: Vector;
  private readonly auroralPhase: number;
  private readonly activity: number;
  private readonly flareTec: number;

  constructor(
    private readonly settings: WorldSettings,
    private readonly weather: WaveField,
    private readonly time: number,
  ) {
    this.flareTec = flareTec(settings.flares, time - gpsMsOf(settings.start) / 1000);
    this.sun = unit(sunAt(time));
    this.laggedSun = turnedAboutZ(this.sun, F2_LAG);
    this.auroralPhase = cycleAngle(time, AURORAL_WAVE.periodS);
    this.activity = Math.sqrt(settings.tecLevel / 30);
  }

  /** In TECU, from a point on the ground along a unit vector. */
  slantTec(origin: Vector, ray: Vector): number {
    const along = dot(origin, ray);
    const missSquared = dot(origin, origin) - along * along;
    let electrons = 0;
    for (const level of LEVELS) {
      const halfChordM = Math.sqrt(level.radiusM * level.radiusM - missSquared);
      const distanceM = halfChordM - along;
      const x = origin[0] + ray[0] * distanceM;
      const y = origin[1] + ray[1] * distanceM;
      const z = origin[2] + ray[2] * distanceM;
      electrons += (this.density(level, x, y, z) * level.thicknessM * level.radiusM) / halfChordM;
    }
    return electrons / TECU;
  }

  /** Through the whole column in which this point lies. */
  verticalTec(point: Vector): number {
    return this.slantTec([0, 0, 0], unit(point));
  }

  /** Electrons per cubic metre. */
  private density(level: Level, x: number, y: number, z: number): number {
    const cosineTo = (axis: Vector) => (axis[0] * x + axis[1] * y + axis[2] * z) / level.radiusM;
    const magneticSine = cosineTo(DIPOLE);
    const inverseL = ((1 - magneticSine * magneticSine) * EARTH_RADIUS_M) / level.radiusM;
    const inside = (PLASMAPAUSE_L * inverseL) ** 2;
    const sharpened = inside * inside * inside * inside;
    const plasmasphere = (level.plasmasphere * inverseL * inverseL * sharpened) / (1 + sharpened);
    const background = this.activity * (plasmasphere + level.eLayer * daylight(cosineTo(this.sun)));
    if (level.heightM > F2_TOP_M) return background;
    const disturbance = this.weather(x, y, z) + this.auroralWave(magneticSine, level.heightM);
    const f2Layer = this.f2Layer(level.heightM, magneticSine, daylight(cosineTo(this.laggedSun))) * (1 + disturbance);
    const { plumeTec } = this.settings;
    const flare = this.flareTec && this.flareTec * level.flareLayer * Math.max(cosineTo(this.sun), 0);
    const plume = plumeTec && plumeTec * level.plumeLayer * plumeShare(x, y, z, this.time);
    return background + f2Layer + flare + plume;
  }

  private f2Layer(heightM: number, magneticSine: number, day: number): number {
    // By day the fountain lifts the plasma over the magnetic equator, and it comes down in a crest on either side.
    const fromEquator = (magneticSine / CREST_SINE) ** 2;
    const fountain = day * Math.exp(-fromEquator);
    const content = (0.17 + 0.85 * day) * (1.1 - 0.45 * magneticSine * magneticSine) + 1.9 * fromEquator * fountain;
    const aboveM = heightM - (350e3 - 60e3 * day + 150e3 * fountain);
    const scaleHeightM = 55e3 + 0.05 * Math.max(aboveM, 0);
    return ((this.settings.tecLevel * TECU * content) / F2_SLAB_M) * chapman(aboveM / scaleHeightM);
  }

  private auroralWave(magneticSine: number, heightM: number): number {
    if (!this.settings.storm) return 0;
    // The fronts lean forward with height, as those of gravity waves do.
    const polewardM = Math.abs(Math.asin(magneticSine)) * EARTH_RADIUS_M + heightM;
    const phase = (2 * Math.PI * polewardM) / AURORAL_WAVE.lengthM + this.auroralPhase;
    return AURORAL_WAVE.amplitude * Math.abs(magneticSine) * Math.sin(phase);
  }
}

export class Ionosphere {
  private readonly waves: Waves;

  constructor(private readonly settings: WorldSettings) {
    const designs = settings.storm ? [...QUIET_WAVES, ...STORM_WAVES] : QUIET_WAVES;
    this.waves = new Waves(designs, new Random(settings.seed, "ionosphere"));
  }

  at(time: number): IonosphereState {
    return new IonosphereState(this.settings, this.waves.at(time), time);
  }
}
