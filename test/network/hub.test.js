import t from "tap";
import { Hub } from "../../dist/host/network/hub.js";
import { ecefOf } from "../../dist/host/simulator/geometry.js";
import { sitesAround } from "../support/network.js";
import { decodedStream, deliver, FAULTS, withFault } from "../support/passing-faults.js";

t.test("a hub that has had results says when they cease, and when they come again", async (t) => {
  const sites = sitesAround(36, 140).slice(0, 2);
  const [base, other] = sites.map((site) =>
    decodedStream({ ...site, systems: ["G"], intervalMs: 30000, durationS: 1200 }),
  );
  const streams = [base.epochs, withFault(other, FAULTS["one frequency"], 300, 1)];
  const stations = sites.map(({ station, position }) => ({
    name: station,
    positionM: ecefOf(position),
    source: { kind: "receiver" },
  }));
  const hub = new Hub(
    { stations, base: 0, records: [], intervalS: 0, waitS: 5, mapIntervalS: 600, onEvent() {} },
    { write() {} },
  );
  const producing = base.epochs.map((_, index) => {
    for (const [station, epochs] of streams.entries()) deliver(epochs[index], hub.trackers[station]);
    hub.advance();
    return hub.producing;
  });
  t.same([producing[9], producing[19], producing[20], producing[29], producing[32]], [true, true, false, false, true]);
});
