// Why a reader or decoder hands on less than its input holds.

/** Each completes "... were left out, since ...". */
export const DROP_REASONS = {
  "unknown signal": "their signal is not known",
  "unknown satellite": "their satellite is not known",
  "second antenna": "they are of a second antenna",
  "no code or phase": "they have neither code nor phase",
  "half cycle": "the phase's half cycle was not resolved",
  "repeated time": "their time tag came before",
  "stray time": "their time tag is far from its neighbours'",
  "no date": "the stream had not yet said its date",
  scrambled: "the receiver scrambles them",
  "no reference": "the Meas3 reference epoch that they build on is missing",
  "unread message": "they come in a message that is not read",
  "no types": "the header lists no observation types for their system",
  "full epoch": "an epoch holds at most 1,024 signals",
  "leap second": "they fall in a leap second, which most time formats cannot write",
  overlap: "the files overlap, and those times came before",
  "out of order": "they are earlier than epochs that came before",
} as const;

export type DropReason = keyof typeof DROP_REASONS;

/** `subject` is a satellite or signal, such as "L01" or "UBX gnssId 4 sigId 0", or empty for whole epochs. */
export type OnDropped = (reason: DropReason, subject: string, count: number) => void;
