// Exports the slip tests' equations and rules, so that each can be given worked values.
import { Pair } from "../../assembly/tec/pair";
import { SlippingSignals } from "../../assembly/tec/slipping";
import { jump } from "../../assembly/tec/slips/jump";
import { mayHideSlip, slippedAgainstModel } from "../../assembly/tec/slips/modelled";

export { troposphereMapping } from "../../assembly/tec/range-model";

const values = new StaticArray<f64>(64);
const pair = new Pair();
pair.set(1, 2, 1575.42e6, 1227.6e6);
const slipping = new SlippingSignals();

export function valueBuffer(): usize {
  return changetype<usize>(values);
}

/** A jump of L1 and L2 over 30 s. `values` gets the slip's cycles, whether it is sure, and `mayHideSlip`. */
export function weigh(rangeM: f64, geometryFreeM: f64, wideLaneM: f64, rangeSigmaM: f64, skySigmaM: f64): bool {
  jump.forgetSlip();
  jump.rangeM = rangeM;
  jump.rangeSigmaM = rangeSigmaM;
  jump.geometryFreeM = geometryFreeM;
  jump.geometryFreeSigmaM = skySigmaM;
  jump.wideLaneM = wideLaneM;
  jump.wideLaneSigmaM = 0.2;
  const slipped = slippedAgainstModel(jump, pair, 30);
  values[0] = jump.cycles1;
  values[1] = jump.cycles2;
  values[2] = f64(jump.sure);
  values[3] = f64(mayHideSlip(jump, pair));
  return slipped;
}

export function countSlip(signal: i32, time: f64): bool {
  return slipping.count(signal, time, 30);
}

export function isResting(signal: i32, time: f64): bool {
  return slipping.isResting(signal, time);
}
