// Judges a jump where the range is modelled: is it likelier with no slip, or with any slip of whole or half cycles?
// Every residual has heavy tails, so that one test alone cannot end an arc. docs/slips.md has the equations.
import { clamp, square } from "../../math/scalar";
import { Pair } from "../pair";
import { mayBeFade } from "./gradual";
import { CODE_LAG_FACTOR, Jump } from "./jump";

/** The prior odds of one small slip in a calm sky and in the roughest, and the scatter that doubles the first. */
const CALM_ODDS: f64 = 1e-3;
const ROUGH_ODDS: f64 = 0.03;
const ROUGH_SIGMA_M: f64 = 0.005;
const HALF_CYCLE_SHARE: f64 = 0.1;
/** A satellite's clock or a code can jump by any amount. */
const CLOCK_JUMP_LIKELIHOOD: f64 = 1e-6;
const WILD_CODE_LIKELIHOOD: f64 = 1e-4;
/** The share of epochs in which the sky leaves its trend whatever its recent scatter, as at the onset of a flare. */
const SUDDEN_SHARE: f64 = 0.03;
const SMOOTHED_SHARE: f64 = 0.1;
/** A slip is sure when it has this share of all the odds, and this likelihood of its own. */
const SURE_SHARE: f64 = 0.999;
const SURE_LIKELIHOOD: f64 = 0.003;
const UNMOVED_CYCLES: f64 = 0.25;

/** Student's density with 3 and with 7 degrees of freedom, over its peak. */
function student3(sigmas: f64): f64 {
  return square(3 / (3 + square(sigmas)));
}

function student7(sigmas: f64): f64 {
  return square(square(7 / (7 + square(sigmas))));
}

/** Where the receiver smooths its codes with the phases, they lag a sudden sky, and the wide lane moves with it. */
function wideLaneLikelihood(wideLaneM: f64, sigmaM: f64, skyM: f64): f64 {
  const lagM = CODE_LAG_FACTOR * skyM;
  const lagSigmaM = sigmaM + abs(lagM);
  const lagging = (SMOOTHED_SHARE * student7((wideLaneM - lagM) / lagSigmaM) * sigmaM) / lagSigmaM;
  return student7(wideLaneM / sigmaM) + lagging + WILD_CODE_LIKELIHOOD;
}

/** Of the jump, given a slip of these cycles; 1 for a perfect fit. */
function likelihood(jump: Jump, pair: Pair, stepS: f64, cycles1: f64, cycles2: f64): f64 {
  const slipM = cycles1 * pair.wavelength1M - cycles2 * pair.wavelength2M;
  const rangeM = jump.rangeM - cycles1 * pair.wavelength1M - pair.delayShare * slipM;
  const wideLaneM = jump.wideLaneM - (cycles1 - cycles2) * pair.wideLaneM;
  const skyM = jump.geometryFreeM - slipM;
  const skySigmaM = max(jump.geometryFreeSigmaM, 0.003);
  const suddenM = max(0.01 + 0.01 * stepS, 3 * skySigmaM);
  return (
    (student7(rangeM / max(jump.rangeSigmaM, 0.006)) + CLOCK_JUMP_LIKELIHOOD) *
    wideLaneLikelihood(wideLaneM, max(jump.wideLaneSigmaM, 0.15), skyM) *
    (student3(skyM / skySigmaM) + (SUDDEN_SHARE * skySigmaM * suddenM) / (square(suddenM) + square(skyM)))
  );
}

/** Slips of one signal, and small ones of both, are the common ones. */
function rarity(cycles1: f64, cycles2: f64): f64 {
  const whole = cycles1 === nearest(cycles1) && cycles2 === nearest(cycles2);
  return (whole ? 1 : HALF_CYCLE_SHARE) * max(4 / (4 + square(min(abs(cycles1), abs(cycles2)))), 0.01);
}

function nearestHalf(cycles: f64): f64 {
  return nearest(2 * cycles) / 2;
}

/** Whether the phases slipped. If they did, `jump` names the likeliest slip. */
export function slippedAgainstModel(jump: Jump, pair: Pair, stepS: f64): bool {
  const odds = clamp(CALM_ODDS * (1 + jump.geometryFreeSigmaM / ROUGH_SIGMA_M), CALM_ODDS, ROUGH_ODDS);
  const unbroken = likelihood(jump, pair, stepS, 0, 0);
  if (unbroken > 5 * odds) return false;
  // The search is around the wide lane that the phases give, unless the codes put it far from there.
  const first = (jump.rangeM - pair.delayShare * jump.geometryFreeM) * pair.cycles1PerMetre;
  const second = (jump.rangeM - (pair.delayShare + 1) * jump.geometryFreeM) * pair.cycles2PerMetre;
  const codeWide = jump.wideLaneM / pair.wideLaneM;
  const codeReach = 1 + (3 * jump.wideLaneSigmaM) / pair.wideLaneM;
  const likelyWide = nearestHalf(clamp(first - second, codeWide - codeReach, codeWide + codeReach));
  const narrowLaneM = pair.wavelength1M * pair.narrowShare;
  let slipped = 0.0;
  let best = 0.0;
  for (let wide = likelyWide - 2.5; wide <= likelyWide + 2.5; wide += 0.5) {
    const likely = nearestHalf((jump.rangeM - wide * pair.delayShare * pair.wavelength2M) / narrowLaneM);
    for (let place = -3; place <= 3; place++) {
      const cycles1 = likely + 0.5 * place;
      const cycles2 = cycles1 - wide;
      if (cycles1 === 0 && cycles2 === 0) continue;
      const weight = odds * rarity(cycles1, cycles2) * likelihood(jump, pair, stepS, cycles1, cycles2);
      slipped += weight;
      if (weight <= best) continue;
      best = weight;
      jump.cycles1 = cycles1;
      jump.cycles2 = cycles2;
    }
  }
  const fits = likelihood(jump, pair, stepS, jump.cycles1, jump.cycles2) > SURE_LIKELIHOOD;
  // Where two tests fail outright, the phases broke even if no whole or half cycles say how.
  const broke = slipped > unbroken || unbroken < CLOCK_JUMP_LIKELIHOOD * WILD_CODE_LIKELIHOOD;
  if (!broke || (!fits && mayBeFade(jump.rangeM, jump.geometryFreeM, stepS))) {
    jump.cycles1 = jump.cycles2 = NaN;
    return false;
  }
  jump.sure = fits && best > SURE_SHARE * (slipped + unbroken);
  if (!jump.moved1 && !jump.moved2) {
    jump.moved1 = abs(first) > UNMOVED_CYCLES;
    jump.moved2 = abs(second) > UNMOVED_CYCLES;
  }
  return true;
}

/**
 * Whether the wide lane's jump can be a slip that the ionosphere-free phase does not see, such as 3 cycles with 4.
 * Such a slip moves the geometry-free phase in proportion, by 0.5 m for each metre on GPS's L1 and L2.
 */
export function mayHideSlip(jump: Jump, pair: Pair): bool {
  const slipM = jump.wideLaneM / (pair.wideLaneM * pair.cycles2PerMetre - pair.delayShare);
  return abs(jump.geometryFreeM - slipM) < abs(jump.geometryFreeM) + 2 * jump.geometryFreeSigmaM;
}
