import { readFileSync } from "node:fs";
import t from "tap";
import { dataPath, needsData } from "../support/environment.js";
import { fields, measEpoch, measExtra, octets, sbf, ubx } from "../support/frames.js";
import { receive } from "../support/reception.js";

const healthAfter = (...frames) => JSON.parse(JSON.stringify(Object.assign({}, ...receive(frames).health)));

/** Each block is `[jamming, antenna status, antenna power]`. */
const monRf = (...blocks) =>
  ubx(
    0x0a38,
    fields(octets(0, blocks.length, 0, 0), ...blocks.map((block) => fields(octets(0, ...block), Buffer.alloc(20)))),
  );
const navStatus = (spoofing) => ubx(0x0103, Buffer.alloc(16).fill(spoofing << 3, 7, 8));
const secSig = (flags) => ubx(0x2709, octets(2, flags, 0, 0));

t.test("u-blox: antenna, jamming, spoofing and temperature", async (t) => {
  t.same(healthAfter(monRf([1, 2, 1], [2, 2, 1])), { antenna: "ok", jamming: "warning" }, "the worse band");
  t.same(healthAfter(monRf([3, 4, 1])), { antenna: "open", jamming: "critical" });
  t.same(
    [monRf([0, 3, 0]), monRf([0, 2, 0]), monRf([0, 1, 2])].map((frame) => healthAfter(frame).antenna),
    ["short", "off", undefined],
  );
  t.same(healthAfter(monRf([2, 2, 1]), monRf([0, 1, 2])), {}, "what is no longer known is forgotten");
  t.same(
    [0, 1, 2, 3].map((state) => healthAfter(navStatus(state)).spoofing),
    [undefined, "none", "suspected", "detected"],
  );
  t.same(healthAfter(ubx(0x0a39, Buffer.alloc(24).fill(-12, 18, 19))), { temperatureC: -12 });
  t.same(healthAfter(secSig(0b010_1_11_1)), { jamming: "critical", spoofing: "suspected" });
  t.same(healthAfter(ubx(0x2709, octets(1, 0, 0, 0, 0b101, 0, 0, 0, 0b111, 0, 0, 0))), {
    jamming: "warning",
    spoofing: "detected",
  });
  t.same(
    healthAfter(ubx(0x2709, octets(3, 255, 0, 0)), ubx(0x0a39, octets(1)), ubx(0x0103, octets())),
    {},
    "unknown layouts",
  );
});

t.test("SEC-SIG outranks the older messages where it knows, and while it comes", async (t) => {
  const older = [monRf([1, 2, 1]), navStatus(1)];
  t.has(healthAfter(secSig(0b010_1_11_1), ...older), { jamming: "critical", spoofing: "suspected" });
  t.has(healthAfter(...older, secSig(0b010_1_00_0)), { jamming: "none", spoofing: "suspected" });
  t.has(healthAfter(secSig(0b010_1_11_1), ...Array(70).fill(older).flat()), { jamming: "none", spoofing: "none" });
});

t.test("a u-blox's unique id is its serial number", async (t) => {
  const ids = [octets(1, 0, 0, 0, 0, 1, 2, 3, 255), octets(2, 0, 0, 0, 1, 2, 3, 4, 5, 6), octets()];
  t.same(receive(ids.map((id) => ubx(0x2703, id))).receivers, [{ serial: "00010203ff" }, { serial: "010203040506" }]);
});

t.test("Septentrio: antenna, temperature, interference and spoofing", async (t) => {
  const status = (state, errors, temperature) =>
    sbf(4014, 1, fields(Buffer.alloc(6), ["UInt32", state], ["UInt32", errors], octets(0, 4, 0, temperature)));
  const rf = (flags, ...infos) =>
    sbf(
      4092,
      1,
      fields(octets(infos.length, 8, flags, 0, 0, 0), ...infos.map((info) => Buffer.alloc(8).fill(info, 6, 7))),
    );
  t.same(healthAfter(status(0x72, 8, 95)), { antenna: "ok", temperatureC: -5 });
  t.same(
    [healthAfter(status(0x70, 0, 0)), healthAfter(status(0x70, 32, 0))],
    [{ antenna: "open" }, { antenna: "short" }],
  );
  t.same(healthAfter(rf(0, 1, 0x48)), { jamming: "none", spoofing: "none" }, "a user's notch, and a second antenna");
  t.same(healthAfter(rf(1, 1, 2)), { jamming: "warning", spoofing: "suspected" });
  t.same(healthAfter(rf(2, 2, 8)), { jamming: "critical", spoofing: "detected" });
});

t.test("MeasExtra gives C/N0 to 1/32 dB from its third revision", async (t) => {
  const cn0 = (revision) =>
    receive([measEpoch(1), measExtra(1, 0, { revision, misc: 5 })]).epochs[0].signals["G01 1C"].cn0;
  t.same([cn0(3), cn0(2)], [45 + 5 / 32, 45]);
});

t.test("real receivers", needsData, async (t) => {
  const wanted = {
    "dual_hk_80s.ubx": { temperatureC: 28, spoofing: "none" },
    "f9t_static_5min_nosfrbx.ubx": { antenna: "ok" },
    "x5-hangzhou-2026.sbf": { temperatureC: 41, antenna: "ok", jamming: "none", spoofing: "none" },
    "mosaich-allblocks-nofix.sbf": { temperatureC: 50, antenna: "open", jamming: "none", spoofing: "none" },
  };
  for (const [name, health] of Object.entries(wanted))
    t.same(healthAfter(readFileSync(dataPath("captures", name))), health, name);
});
