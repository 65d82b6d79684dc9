import t from "tap";
import { faultyHub } from "../support/hub-faults.js";
import { FAULTS } from "../support/passing-faults.js";

const inject = faultyHub(1);
/** Faults at the base reach every baseline. These are also tried elsewhere, or from the first epoch on. */
const ELSEWHERE = [
  ["an antenna raised", "NEAR"],
  ["another station's data", "NEAR"],
  ["a gap", "NEAR"],
  ["bad codes", "VAN"],
  ["absurd values", "VAN"],
  ["90 s of bad codes", "BASE", 0],
  ["another station's data", "BASE", 0],
  ["time tags a week ahead", "BASE", 0],
  ["codes a few metres off", "BASE", 0],
];

for (const [name, station, fromS] of [...Object.keys(FAULTS).map((name) => [name, "BASE"]), ...ELSEWHERE]) {
  t.test(`an hour after ${name} at ${station}${fromS === 0 ? " from the start" : ""}, no trace is left`, async (t) => {
    const { fixedPercent, wrongFixes, positionM, correctionTec, mapTec, warnings } = inject(
      FAULTS[name],
      station,
      fromS,
    );
    t.ok(fixedPercent >= 97 && wrongFixes === 0, `${fixedPercent} % of the fixes are back, ${wrongFixes} wrong`);
    t.ok(positionM < 0.03 && correctionTec < 0.1 && mapTec < 1.5, `${positionM} m, ${correctionTec}, ${mapTec} TECU`);
    const lastWarnings = new Map(warnings.map((warning) => [warning.station, warning.message]));
    for (const message of lastWarnings.values()) t.match(message, /agrees with its coordinates again/);
    if (fromS !== 0) t.notMatch(warnings.map(({ message }) => message).join(), /list/, "the list is not blamed");
  });
}

t.test("bad codes raise no warning on coordinates, and give no wrong fix while they last", async (t) => {
  t.match(inject(FAULTS["90 s of bad codes"], "NEAR"), { warnings: { length: 0 }, meanwhile: { wrongFixes: 0 } });
});

t.test("an antenna that moves and comes back is reported both times", async (t) => {
  t.match(inject(FAULTS["an antenna raised"], "FAR").warnings, [
    { station: "FAR", message: /agreed with its coordinates before.* (0\.[89]|1\.[01])\d m higher.*are kept/ },
    { station: "FAR", message: /agrees with its coordinates again/ },
  ]);
});
