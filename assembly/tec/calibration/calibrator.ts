import { Track } from "../track";
export function releaseArc(_track: Track): void {}
export function calibrate(_time: f64, _sampling: bool): void {}
