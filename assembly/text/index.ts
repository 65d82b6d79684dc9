// The inner loops of the text formats. In JavaScript they cost more to compile than to run on a day's file.
export { applyEpochChanges, epochLineBuffer } from "./compact";
export { isBlank, readCount, readReal, readSatellite, readTime } from "./fields";
export { lineEnd, takeLinesRead, windowBuffer } from "./lines";
export * from "./navigation";
export { isRinex2EpochLine, readList, skipSatellite } from "./plain";
export * from "./records";
export { addSignal, epochBuffer, setChannel, setDivisor, setTypeCount } from "./signals";
