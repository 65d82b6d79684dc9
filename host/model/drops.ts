// Why a reader or decoder hands on less than its input holds.

/** Each follows "left out 3 epochs:" or the like. */
export const DROP_REASONS = {
  "unknown signal": "the signal is not known",
  "unknown satellite": "the satellite is not known",
  "second antenna": "only the first antenna is read",
  "no code or phase": "there is neither code nor phase",
  "half cycle": "the phase's half cycle was not resolved",
  "repeated time": "the time tag repeats an earlier one",
  "stray time": "the time tag is far from its neighbours'",
  "no date": "the stream had not yet said its date",
  scrambled: "the receiver scrambles its measurements",
  "no reference": "the Meas3 reference epoch is missing",
  "unread message": "the message is of a type that is not read",
  "no types": "the header lists no observation types for the system",
  "strength unit": "the unit is not dB-Hz",
  "full epoch": "an epoch holds at most 1,024 signals",
  "leap second": "most time formats cannot write a leap second",
  "not in version": "RINEX 3.04 has no name for the signal",
  overlap: "the files overlap, and those times came before",
  "out of order": "later epochs came before",
} as const;

export type DropReason = keyof typeof DROP_REASONS;

/** `subject` is a satellite or signal, such as "L01" or "UBX gnssId 4 sigId 0", or empty for whole epochs. */
export type OnDropped = (reason: DropReason, subject: string, count: number) => void;
