import { Track } from "../track";
export function closeTriple(_track: Track): void {}
export function reportIntegers(_track: Track, _arcReport: StaticArray<f64>): void {}
export function followThird(_track: Track, _spanS: f64): void {}
export function sampleTriple(_time: f64): void {}
