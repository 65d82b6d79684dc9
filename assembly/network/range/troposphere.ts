// Saastamoinen's zenith delays for a standard atmosphere, with the mapping functions of Niell (1996).
import { Site } from "../../gnss/geodesy";
import { clamp, DEGREE } from "../../math/scalar";

// Niell's tables 3 and 4: a row each for a, b and c, at latitudes of 15, 30, 45, 60 and 75 degrees.
// biome-ignore format: a table
const DRY_MEAN: StaticArray<f64> = [
  1.2769934e-3, 1.2683230e-3, 1.2465397e-3, 1.2196049e-3, 1.2045996e-3,
  2.9153695e-3, 2.9152299e-3, 2.9288445e-3, 2.9022565e-3, 2.9024912e-3,
  62.610505e-3, 62.837393e-3, 63.721774e-3, 63.824265e-3, 64.258455e-3,
];
// biome-ignore format: a table
const DRY_AMPLITUDE: StaticArray<f64> = [
  0, 1.2709626e-5, 2.6523662e-5, 3.4000452e-5, 4.1202191e-5,
  0, 2.1414979e-5, 3.0160779e-5, 7.2562722e-5, 11.723375e-5,
  0, 9.0128400e-5, 4.3497037e-5, 84.795348e-5, 170.37206e-5,
];
// biome-ignore format: a table
const WET: StaticArray<f64> = [
  5.8021897e-4, 5.6794847e-4, 5.8118019e-4, 5.9727542e-4, 6.1641693e-4,
  1.4275268e-3, 1.5138625e-3, 1.4572752e-3, 1.5007428e-3, 1.7599082e-3,
  4.3472961e-2, 4.6729510e-2, 4.3908931e-2, 4.4626982e-2, 5.4736038e-2,
];

/** The seasons count from 28 January, which is 22 days after the start of GPS time. */
const MIDWINTER_S: f64 = 22.0 * 86400;
const YEAR_S: f64 = 365.25 * 86400;
const RELATIVE_HUMIDITY: f64 = 0.6;

function atLatitude(table: StaticArray<f64>, row: i32, latitudeRad: f64): f64 {
  const place = clamp(abs(latitudeRad) / (15 * DEGREE) - 1, 0, 4);
  const below = min(i32(place), 3);
  const at = row * 5 + below;
  return table[at] + (place - below) * (table[at + 1] - table[at]);
}

/** Marini's continued fraction, scaled to 1 in the zenith. */
function fraction(sinElevation: f64, a: f64, b: f64, c: f64): f64 {
  return (1 + a / (1 + b / (1 + c))) / (sinElevation + a / (sinElevation + b / (sinElevation + c)));
}

export class Troposphere {
  dryZenithM: f64 = 0;
  wetZenithM: f64 = 0;
  private heightM: f64 = 0;
  private readonly dry: StaticArray<f64> = new StaticArray<f64>(3);
  private readonly wet: StaticArray<f64> = new StaticArray<f64>(3);

  place(site: Site, time: f64): void {
    const latitudeRad = site.latitudeRad;
    const heightM = clamp(site.heightM, -1000, 40000);
    const pressureHpa = 1013.25 * Math.pow(1 - 2.2557e-5 * heightM, 5.2568);
    const celsius = max(15 - 6.5e-3 * heightM, -56.5);
    const vapourHpa = RELATIVE_HUMIDITY * 6.112 * Math.exp((17.62 * celsius) / (243.12 + celsius));
    this.heightM = heightM;
    this.dryZenithM = (0.0022768 * pressureHpa) / (1 - 0.00266 * Math.cos(2 * latitudeRad) - 2.8e-7 * heightM);
    this.wetZenithM = 0.002277 * (1255 / (celsius + 273.15) + 0.05) * vapourHpa;
    const winter = Math.cos((2 * Math.PI * (time - MIDWINTER_S)) / YEAR_S) * (latitudeRad < 0 ? -1 : 1);
    for (let row = 0; row < 3; row++) {
      this.dry[row] = atLatitude(DRY_MEAN, row, latitudeRad) - winter * atLatitude(DRY_AMPLITUDE, row, latitudeRad);
      this.wet[row] = atLatitude(WET, row, latitudeRad);
    }
  }

  /** How the zenith delay changes with the antenna's height, in metres per metre. */
  get heightSlope(): f64 {
    return -this.dryZenithM / 8400 - this.wetZenithM / 2400;
  }

  wetMapping(sinElevation: f64): f64 {
    return fraction(sinElevation, this.wet[0], this.wet[1], this.wet[2]);
  }

  delayM(sinElevation: f64): f64 {
    const perKilometre = 1 / sinElevation - fraction(sinElevation, 2.53e-5, 5.49e-3, 1.14e-3);
    const dryMapping =
      fraction(sinElevation, this.dry[0], this.dry[1], this.dry[2]) + perKilometre * this.heightM * 1e-3;
    return this.dryZenithM * dryMapping + this.wetZenithM * this.wetMapping(sinElevation);
  }
}
