// Whatever a decoder leaves out is counted under a reason.
import t from "tap";
import { HALF_CYCLE_SIGMA } from "../../dist/assembly/contract/screening-layout.js";
import { measEpoch, measExtra, msm, rawx, rtcm, WEEK, WEEK_S } from "../support/frames.js";
import { receive } from "../support/reception.js";

const DATED = { near: WEEK * WEEK_S };

t.test("UBX", async (t) => {
  const signals = [{}, { gnss: 6, sv: 255 }, { gnss: 4 }, { sig: 9 }, { sv: 2, status: 0 }];
  t.same(receive([rawx(0, [{}], { week: 0 }), rawx(1, signals), rawx(1), rawx(2, signals.slice(0, 2))]).dropped, {
    "no date": 1,
    "unknown satellite: UBX gnssId 6 svId 255": 2,
    "unknown satellite: UBX gnssId 4 svId 1": 1,
    "unknown signal: UBX gnssId 0 sigId 9": 1,
    "no code or phase: G 1C": 1,
    "repeated time": 1,
  });
});

t.test("SBF", async (t) => {
  const satellites = [
    {},
    { svid: 62, type: 8 },
    { type: 16 },
    { type: 32 },
    { svid: 2, codeMm: 0 },
    { svid: 110, type: 23 },
  ];
  const blocks = [
    measEpoch(0, [{}], { week: 65535 }),
    measEpoch(1, satellites),
    measEpoch(1),
    measEpoch(2, [{}], { flags: 0x80 }),
  ];
  t.same(receive(blocks).dropped, {
    "no date": 1,
    "unknown satellite: SBF SVID 62": 1,
    "unknown signal: SBF signal 16": 1,
    "second antenna: SBF antenna 1": 1,
    "no code or phase: G 1C": 1,
    "repeated time": 1,
    scrambled: 1,
  });
});

t.test("RTCM", async (t) => {
  const gps = (second, signals = [2]) => msm(1077, 1000 * second, { signals });
  t.same(receive([gps(1, [2, 5]), gps(1), gps(900), gps(2), msm(1073, 2000)], DATED).dropped, {
    "unknown signal: GPS MSM signal 5": 1,
    "repeated time: G 1C": 1,
    "stray time: RTCM 1077 messages": 1,
    "unread message: RTCM 1073 messages": 1,
  });
  t.same(receive([gps(1), gps(2)]).dropped, { "no date: RTCM 1077 messages": 2 });
  t.match(receive([rtcm(1077, [12, 1], [30, 1000], [30, 0])], DATED).notices, [
    /1077 messages whose contents do not fit/,
  ]);
});

t.test("an epoch that comes in two protocols is not lost", async (t) => {
  t.same(receive([msm(1077, 1000), rawx(1), rawx(2), msm(1077, 2000)], DATED).dropped, {});
});

t.test("a phase that is withheld for its half cycle is marked, for the core to count", async (t) => {
  const streams = [
    [rawx(1, [{ status: 3 }])],
    [measEpoch(1, [{ info: 4 }]), measExtra(1, 0)],
    [msm(1077, 1000, { half: 1 })],
  ];
  for (const frames of streams) {
    const { phase, sigma } = receive(frames, DATED).epochs[0].signals["G01 1C"];
    t.same([Number.isNaN(phase), sigma], [true, HALF_CYCLE_SIGMA]);
  }
});
