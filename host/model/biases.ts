/**
 * A published code bias, in Bias-SINEX's sense: observed code = true code + bias. With `otherSignal` it is
 * differential (`signal` minus `otherSignal`); without, it belongs to the one observable.
 */
export interface CodeBias {
  system: number;
  /** Set for a satellite's bias, and for a station's bias that holds for one satellite only. */
  satellite?: number;
  /** Set for a station's bias: the first four characters of its name, in upper case. */
  station?: string;
  signal: number;
  otherSignal?: number;
  valueNs: number;
  sigmaNs?: number;
  /** The span that the publisher names, in GPS seconds. */
  from?: number;
  until?: number;
}

/** A bias of `signal` less `otherSignal` that the product has learned. Without a satellite it is the receiver's. */
export interface EstimatedBias extends Required<Omit<CodeBias, "satellite" | "station">> {
  satellite?: number;
  sigmaTec: number;
}
