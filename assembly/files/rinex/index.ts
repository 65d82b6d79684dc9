// The inner loops of RINEX, whose line and number readers the other text formats borrow.
// In JavaScript they cost more to compile than to run on a day's file.

export { isBlank, readCount, readReal } from "../../bytes/reading/decimals";
export { lineEnd, takeLinesRead, windowBuffer } from "../../bytes/reading/lines";
export { applyEpochChanges, epochLineBuffer } from "./compact";
export { readSatellite, readTime } from "./fields";
export * from "./navigation";
export { isRinex2EpochLine, readList, skipSatellite } from "./plain";
export * from "./records";
export { addSignal, addUnreadType, completeRows, epochBuffer, setChannel, setDivisor, setTypeCount } from "./signals";
export { beginStrengths } from "./strengths";
export { unreadBuffer } from "./unread";
