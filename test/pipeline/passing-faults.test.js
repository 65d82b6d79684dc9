import t from "tap";
import { FAULTS } from "../support/passing-faults.js";
import { faultyStation } from "../support/station-faults.js";

const inject = faultyStation(1);

for (const [name, fault] of Object.entries(FAULTS)) {
  t.test(`an hour after ${name}, a station's results are as without it`, async (t) => {
    const { reportedPercent, slantTec, worstSigmas, zenithTec, elevationDeg, alerts } = inject(fault);
    t.ok(reportedPercent >= 99 && elevationDeg < 0.01, `${reportedPercent} % reported, ${elevationDeg} degrees off`);
    // A gap alone moves a calibration of two hours by more than 1 TECU.
    t.ok(slantTec < 2 && zenithTec < 1.5 && worstSigmas < 1, `${slantTec}, ${zenithTec} TECU; ${worstSigmas} sigmas`);
    t.same(alerts, []);
  });
}
