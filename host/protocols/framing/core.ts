// The typed face of the frames module (assembly/frames/). A position is an address in its memory.

import type { PageListener } from "../../navigation/broadcasts.js";
import { instantiate } from "../../platform/wasm.js";

export interface FrameCore {
  /** The module allocates at start only, so views of this stay valid. */
  memory: WebAssembly.Memory;

  scanBuffer(): number;
  scan(filled: number, atEnd: boolean, readsPages: boolean): number;
  badChecksums(): number;
  kindCount(): number;
  kindAt(index: number): number;
  tallyOf(kind: number): number;

  setClock(now: number, tagged: boolean): void;
  timeOfTag(week: number, secondsOfWeek: number): number;
  sbfSatellite(svid: number): number;

  epochBuffer(): number;
  readRawx(payload: number, time: number): void;
  readRaw(payload: number, time: number): void;
  readMeasEpoch(start: number, length: number, time: number): void;
  readMeasExtra(start: number, length: number, epochWaits: boolean): void;

  rtcmEpochBuffer(): number;
  rtcmChannelBuffer(): number;
  beginRtcmMessage(epochSerial: number, detail: number, epochIsOpen: boolean): void;
  addRtcmObservation(
    satellite: number,
    signal: number,
    codeM: number,
    phaseM: number,
    rateMps: number,
    cn0: number,
    leastLockS: number,
    mostLockS: number,
  ): void;
  takeRtcmLateness(): 0 | 1;
  removeRtcmSystem(system: number): void;
  msmBuffer(): number;
  readMsm(bits: number, system: number, level: number): void;
}

export interface FrameHost {
  /** Returns whether it wants to see the next frame even if that is a navigation page, which the module reads itself. */
  onFrame(protocol: number, type: number, start: number, length: number): boolean;
  /** The bytes between two frames. `cause` is one of the GAP_... constants. */
  onGap(end: number, length: number, cause: number): void;
}

/** Each stream needs its own. `pages` is called only by a scan that reads pages. */
export function createFrameCore({ onFrame, onGap }: FrameHost, pages?: PageListener): FrameCore {
  const core: FrameCore = instantiate<FrameCore>("frames", {
    host: {
      onFrame,
      onGap,
      onPages: (message: number, satellite: number, detail: number, start: number, length: number) =>
        pages?.onPages(message, satellite, detail, new Uint8Array(core.memory.buffer, start, length).slice()),
      onTimeTag: (time: number) => pages?.onTimeTag(time),
      onSystemTime: (message: number, week: number, secondsOfWeek: number) =>
        pages?.onSystemTime(message, week, secondsOfWeek),
      onLeapSchedule: (current: number, week: number, day: number, next: number) =>
        pages?.onLeapSchedule({ current, week, day, next }),
      leapCount: () => pages?.leapCount,
    },
  });
  return core;
}
