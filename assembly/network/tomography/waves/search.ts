// Finds the strongest plane wave in the fit's residuals: the peak of their periodogram in space and time.
import { addressOf, addScaled } from "../../../math/kernels";
import { square } from "../../../math/scalar";
import { PhaseHistory } from "./history";
import { FREQUENCY, K_EAST, K_NORTH, Wave } from "./wave";

/** In rad/km. The grid reaches wavelengths of 210 km, and is fine enough for crossings 1,000 km from the centre. */
const K_STEP: f64 = 0.0015;
const K_REACH = 20;
const SIDE = 2 * K_REACH + 1;
/** In rad/s: periods from 70 to 15 minutes, as finely as an hour resolves them. */
const LOWEST_FREQUENCY: f64 = 0.0015;
const FREQUENCY_STEP: f64 = 0.0008;
const FREQUENCIES = 8;

/** By frequency and eastward wave number: a row of real parts by northward wave number, then the imaginary parts. */
const spectrum = new StaticArray<f64>(FREQUENCIES * SIDE * 2 * SIDE);
/** One difference's factors by northward wave number: real and imaginary parts, then those of i times the same. */
const northward = new StaticArray<f64>(4 * SIDE);

class Phasor {
  real: f64 = 0;
  imaginary: f64 = 0;
  private stepReal: f64 = 0;
  private stepImaginary: f64 = 0;

  start(size: f64, angleRad: f64, stepRad: f64): void {
    NativeMath.sincos(angleRad);
    this.real = size * NativeMath.sincos_cos;
    this.imaginary = size * NativeMath.sincos_sin;
    NativeMath.sincos(stepRad);
    this.stepReal = NativeMath.sincos_cos;
    this.stepImaginary = NativeMath.sincos_sin;
  }

  turn(): void {
    const real = this.real;
    this.real = real * this.stepReal - this.imaginary * this.stepImaginary;
    this.imaginary = real * this.stepImaginary + this.imaginary * this.stepReal;
  }
}

const phasor = new Phasor();

function accumulate(value: f64, eastRad: f64, northRad: f64, elapsedS: f64): void {
  phasor.start(1, -K_REACH * northRad, northRad);
  for (let north = 0; north < SIDE; north++, phasor.turn()) {
    northward[north] = northward[3 * SIDE + north] = phasor.real;
    northward[SIDE + north] = phasor.imaginary;
    northward[2 * SIDE + north] = -phasor.imaginary;
  }
  for (let frequency = 0; frequency < FREQUENCIES; frequency++) {
    phasor.start(value, -K_REACH * eastRad - (LOWEST_FREQUENCY + frequency * FREQUENCY_STEP) * elapsedS, eastRad);
    for (let east = 0; east < SIDE; east++, phasor.turn()) {
      const row = addressOf(spectrum, (frequency * SIDE + east) * 2 * SIDE);
      addScaled(row, addressOf(northward, 0), phasor.real, 2 * SIDE);
      addScaled(row, addressOf(northward, 2 * SIDE), phasor.imaginary, 2 * SIDE);
    }
  }
}

/** Gives `wave` the peak's horizontal wave vector and frequency, and no amplitude. */
export function findStrongestWave(history: PhaseHistory, time: f64, wave: Wave): void {
  spectrum.fill(0);
  for (let index = 0; index < history.count; index++) {
    const difference = history.differences[index];
    const crossing = history.crossingOf(difference);
    const value = difference.weight * difference.residualTec * crossing.obliquity;
    accumulate(value, K_STEP * crossing.eastKm, K_STEP * crossing.northKm, crossing.time - time);
  }
  wave.parameters.fill(0);
  wave.time = time;
  let peak = 0.0;
  for (let row = 0; row < FREQUENCIES * SIDE; row++) {
    for (let north = 0; north < SIDE; north++) {
      const power = square(spectrum[2 * row * SIDE + north]) + square(spectrum[(2 * row + 1) * SIDE + north]);
      if (power <= peak) continue;
      peak = power;
      wave.parameters[K_EAST] = K_STEP * ((row % SIDE) - K_REACH);
      wave.parameters[K_NORTH] = K_STEP * (north - K_REACH);
      wave.parameters[FREQUENCY] = LOWEST_FREQUENCY + FREQUENCY_STEP * (row / SIDE);
    }
  }
}
