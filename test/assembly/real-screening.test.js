import t from "tap";
import { replay } from "../../dist/host/index.js";
import { dataPath, needsData } from "../support/environment.js";

const CASES = [
  ["events/2003-halloween", "garl3020.03o.gz", "brdc3020.03n.gz"],
  ["events/2003-halloween", "asc13010.03o.gz", "brdc3010.03n.gz"],
  ["days/2024-010", "BELE00BRA_R_20240100000_01D_30S_MO.crx.gz", "BRDC00IGS_R_20240100000_01D_MN.rnx.gz"],
  ["days/2020-001", "AREQ00PER_R_20200010000_01D_30S_MO.crx.gz", "brdc0010.20n"],
  [
    "pairs/moflux-2025-001",
    "canopy/MOZA01CAL_R_20250011200_01H_15S_AA.rnx.gz",
    "COD0MGXFIN_20250010000_01D_05M_ORB.SP3.gz",
  ],
  ["captures", "x20p_triple_walk_4hz.ubx"],
];

t.test("a storm, a flare, bubbles, smoothed codes, a forest and a walk raise no alarm", needsData, async (t) => {
  for (const [folder, ...names] of CASES) {
    const messages = [];
    const options = { intervalS: 30, records: ["zenith"], onEvent: (_, message) => messages.push(message) };
    const paths = names.map((name) => dataPath(folder, name));
    for await (const _ of replay(paths, options));
    t.strictSame(
      messages.filter((message) =>
        /the code on|only repeats|contradicts|channel of|time tags|fit no|far too|runs against/.test(message),
      ),
      [],
      names[0],
    );
  }
});
