// The third frequency's integers give a young arc its offset less its bias, without codes.
import { square } from "../../math/scalar";
import { Track } from "../track";
import { CLEAN_NOISE_FACTOR } from "./code-noise";
import { predictPhaseLessCode } from "./codes";
import { filter } from "./states";

/** The level itself chooses the wide lane, so one that is off by half a cycle of 11 TECU would confirm itself. */
const SUREST_SIGMA_TEC: f64 = 2;

/** The integers' level is a mean over the arc so far, so only the weight that it has gained since counts. */
export function observeThird(track: Track): void {
  const arc = track.calibration;
  const third = track.third;
  const gained = 1 / third.codeLevelVariance - arc.thirdWeight;
  if (!(gained > arc.thirdWeight / 2)) return;
  if (arc.noiseFactor > CLEAN_NOISE_FACTOR || arc.codeOutliers.count > 0) return;
  const residualTec = -third.codeLevelTec - predictPhaseLessCode(track);
  if (filter.predictedVariance > square(SUREST_SIGMA_TEC)) return;
  if (square(residualTec) > 9 * (filter.predictedVariance + third.codeLevelVariance)) return;
  arc.thirdWeight += gained;
  filter.update(residualTec, 1 / gained);
}
