// Whole streams: the simulator's scintillation against its truth, and real days and captures.
import { readFileSync } from "node:fs";
import t from "tap";
import { dataPath, needsData, parseLines, tecsonde } from "../support/environment.js";
import { processBytes } from "../support/pipeline.js";
import { simulated } from "../support/simulation.js";
import { assertNear } from "./support.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const sigma = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

for (const [receiver, intervalMs] of [
  ["ublox", 100],
  ["septentrio", 20],
]) {
  t.test(`the indices from a simulated ${receiver} at ${1000 / intervalMs} Hz are the true ones`, async (t) => {
    const scintillation = { s4: 0.5, sigmaPhiRad: 0.4, afterS: 0, lengthS: 999 };
    const settings = { durationS: 120, systems: ["G", "E"], slipsPerHour: 0, clockStepS: 45 };
    const { bytes, truth } = simulated({ ...settings, receiver, intervalMs, scintillation });
    const records = processBytes(bytes, { records: ["scint"] }).records.filter(
      (r) => r.signal === "1C" && "sigmaPhi" in r,
    );
    const shaken = records.filter(({ sat }) => sat.slice(1) % 3 === 0);
    t.ok(shaken.length >= 4 && records.length > 2 * shaken.length);
    for (const record of shaken) {
      const own = truth.filter(({ type, sat }) => type === "tec" && sat === record.sat).slice(-60000 / intervalMs);
      const powers = own.map(({ scintillationDb }) => 10 ** (scintillationDb[0] / 10));
      assertNear(t, record.s4, sigma(powers) / mean(powers), 0.015, `S4 of ${record.sat}`);
      assertNear(
        t,
        record.sigmaPhi,
        sigma(own.map((each) => each.scintillationRad[0])),
        0.02,
        `sigma-phi of ${record.sat}`,
      );
    }
    t.ok(records.every((record) => shaken.includes(record) || (record.sigmaPhi < 0.07 && record.s4 < 0.09)));
  });
}

/** A day's observations, its orbits, and the minutes at which alerts start. */
const DAYS = [
  [
    "events/2003-halloween/asc13010.03o.gz",
    "events/2003-halloween/brdc3010.03n.gz",
    { irregularities: ["00:12", "21:49"], flare: ["11:01"] },
  ],
  ["events/2011-tohoku/02140700.11o.gz", "events/2011-tohoku/brdc0700.11n.gz", { disturbance: ["06:00"] }],
  // This receiver slips by half cycles on BeiDou all day.
  [
    "days/2020-001/BSHM00ISR_R_20200010000_01D_30S_MO.crx.gz",
    "days/2020-001/WUM0MGXFIN_20200010000_01D_15M_ORB.SP3.gz",
    {},
  ],
];
const minuteOf = (clock) => 60 * Number(clock.slice(0, 2)) + Number(clock.slice(3, 5));

for (const [file, nav, wanted] of DAYS) {
  t.test(`the alerts of ${file}`, needsData, async (t) => {
    const { stdout, stderr } = tecsonde(["replay", dataPath(file), "--nav", dataPath(nav), "--records", "alert"]);
    const alerts = parseLines(stdout);
    t.equal(alerts.length, 2 * Object.values(wanted).flat().length, "each has a start and an end");
    t.ok(
      alerts.every(({ message }) => stderr.includes(message)),
      "the log has them all",
    );
    for (const [kind, clocks] of Object.entries(wanted)) {
      const starts = alerts.filter((alert) => alert.kind === kind && alert.state === "start");
      for (const [index, clock] of clocks.entries())
        assertNear(t, minuteOf(starts[index].time.slice(11)), minuteOf(clock), 3, `${kind} at ${clock}`);
    }
  });
}

t.test("calm captures raise no alert, nor does a rover whose turns wind its phases", needsData, async (t) => {
  for (const name of ["f9p_static_11min_dunedin_nmea.ubx", "f9p_25min_corrupt_mixed.ubx"])
    t.same(processBytes(readFileSync(dataPath("captures", name)), { records: ["alert"] }).records, [], name);
});
