// The third frequency's integers give a young arc its offset less its bias, without codes.
import { square } from "../../math/scalar";
import { Track } from "../track";
import { predictPhaseLessCode } from "./codes";
import { filter } from "./states";

/** The integers' level is a mean over the arc so far, so only the weight that it has gained since counts. */
export function observeThird(track: Track): void {
  const arc = track.calibration;
  const third = track.third;
  const gained = 1 / third.codeLevelVariance - arc.thirdWeight;
  if (!(gained > arc.thirdWeight / 2)) return;
  const residualTec = -third.codeLevelTec - predictPhaseLessCode(track);
  if (square(residualTec) > 9 * (filter.predictedVariance + third.codeLevelVariance)) return;
  arc.thirdWeight += gained;
  filter.update(residualTec, 1 / gained);
}
