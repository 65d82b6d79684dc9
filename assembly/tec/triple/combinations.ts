// Spits and Warnant's combinations. Carriers are high, middle and low; as in their equation 2, phase + N is free of
// ambiguity, the extra-wide lane is N(low) - N(middle), and the wide lane is N(middle) - N(high).
import { IONOSPHERE_CONSTANT, LIGHT_SPEED } from "../../contract/constellations";

export class Carriers {
  highHz: f64 = 0;
  middleHz: f64 = 0;
  lowHz: f64 = 0;
  /** This epoch's phases in cycles, and the codes of the lower two in metres. */
  high: f64 = 0;
  middle: f64 = 0;
  low: f64 = 0;
  middleCodeM: f64 = 0;
  lowCodeM: f64 = 0;

  extraWideLaneM(): f64 {
    return LIGHT_SPEED / (this.middleHz - this.lowHz);
  }

  wideLaneM(): f64 {
    return LIGHT_SPEED / (this.highHz - this.middleHz);
  }

  /** Step 1, equation 4: the extra-wide lane's ambiguity, as a float. */
  extraWideLane(): f64 {
    const narrowCodeM = (this.middleHz * this.middleCodeM + this.lowHz * this.lowCodeM) / (this.middleHz + this.lowHz);
    return this.middle - this.low - narrowCodeM / this.extraWideLaneM();
  }

  /** Steps 2 and 3, equations 7 and 12: the TEC that the phases give if both lanes' integers are zero. */
  laneTec(): f64 {
    const extraWideM = (this.middle - this.low) * this.extraWideLaneM();
    return (extraWideM - (this.high - this.middle) * this.wideLaneM()) / this.metresPerTec();
  }

  /** What each cycle of the wide lane adds to `laneTec`. */
  wideLaneTec(): f64 {
    return this.wideLaneM() / this.metresPerTec();
  }

  /** What each cycle of the extra-wide lane takes from it. */
  extraWideLaneTec(): f64 {
    return this.extraWideLaneM() / this.metresPerTec();
  }

  /** Equation 12's other unknown: N(middle) as a float, from the wide lane and the TEC. */
  middleAmbiguity(wideLane: f64, tec: f64): f64 {
    const highM = LIGHT_SPEED / this.highHz;
    const middleM = LIGHT_SPEED / this.middleHz;
    const delayM = IONOSPHERE_CONSTANT * tec * (1 / (this.middleHz * this.middleHz) - 1 / (this.highHz * this.highHz));
    return (delayM - (this.high - wideLane) * highM + this.middle * middleM) / (highM - middleM);
  }

  /** The TEC that one more cycle on all three carriers makes. */
  commonCycleTec(): f64 {
    return (-LIGHT_SPEED * this.highHz * this.middleHz) / (IONOSPHERE_CONSTANT * (this.highHz + this.middleHz));
  }

  private metresPerTec(): f64 {
    return (IONOSPHERE_CONSTANT / this.middleHz) * (1 / this.lowHz - 1 / this.highHz);
  }
}
