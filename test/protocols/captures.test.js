// Real receivers' streams. What each holds is described in the data's SOURCES.tsv.
import { readFileSync } from "node:fs";
import t from "tap";
import { utcText } from "../../dist/host/model/time.js";
import { dataPath, needsData } from "../support/environment.js";
import { framesOf, receive } from "../support/reception.js";

const capture = (name) => receive([readFileSync(dataPath("captures", name))]);
const stepsOf = ({ times }) => [...new Set(times.slice(1).map((time, index) => Math.round(time - times[index])))];

t.test("a capture without measurements gets its cause", needsData, async (t) => {
  const causes = {
    "empty_rawx_nofix.ubx": /625 RXM-RAWX messages are empty, so the receiver tracked no satellite/,
    "sfrbx_only_long.ubx": /navigation data but no measurements/,
    "x20p_sfrbx_only.ubx": /navigation data but no measurements/,
    "mosaich-allblocks-nofix.sbf": /MeasEpoch message is empty, so the receiver tracked no satellite/,
    "rawnav-badcrc.sbf": /no measurements \(MeasEpoch blocks\)/,
    "x5-mixed-nmea.sbf": /no measurements \(MeasEpoch blocks\)/,
    "x5-pvt-truncated.sbf": /no measurements \(MeasEpoch blocks\)/,
  };
  for (const [name, cause] of Object.entries(causes)) t.match(capture(name).decoder.explainNoEpochs(), cause, name);
});

t.test("a capture from 2008 is from 2008", needsData, async (t) => {
  const { times, ephemerides } = capture("old_rxm_raw_2008.ubx");
  t.match(utcText(times[0]), /^2008-05-26T/);
  t.ok(ephemerides.length > 0 && ephemerides.every(({ toe }) => Math.abs(toe - times[0]) < 7300));
});

t.test("RTCM dates itself, and crosses the end of the week second by second", needsData, async (t) => {
  for (const name of ["str1-polarx5-msm7-weekroll.rtcm3", "str2-netr9-msm4-weekroll.rtcm3"]) {
    const reception = capture(name);
    t.match(utcText(reception.times[0]), /^2018-07-14T23:/);
    t.same(stepsOf(reception), [1]);
    t.ok(
      reception.epochs.every(({ names }) => names.some((signal) => signal.startsWith("C"))),
      "BeiDou is in every epoch",
    );
    t.same(reception.notices, []);
  }
  t.match(utcText(capture("hiroshima-oem729-msm7.rtcm3").times[0]), /^2022-12-13T01:09/, "from ephemerides alone");
});

t.test("an X5's raw pages give the ephemerides that the receiver itself decoded", needsData, async (t) => {
  const blocks = framesOf(readFileSync(dataPath("captures", "x5-hangzhou-2026.sbf"))).map(({ bytes }) => bytes);
  const isDecoded = (block) => [5891, 4002, 4081, 4004].includes(block.readUInt16LE(4) & 0x1fff);
  // The receiver gives many numbers in single precision.
  const rounded = (key, value) =>
    key === "sentAt" ? 0 : typeof value === "number" ? Number(value.toPrecision(5)) + 0 : value;
  const [raw, decoded] = [blocks.filter((block) => !isDecoded(block)), blocks.filter(isDecoded)].map((some) =>
    JSON.parse(JSON.stringify(receive(some).ephemerides, rounded)),
  );
  t.same(
    new Set(raw.map(({ message, kind }) => message ?? kind)),
    new Set(["LNAV", "INAV", "FNAV", "D1", "D2", "glonass"]),
  );
  t.same(
    raw,
    raw.map((own) => decoded.find(({ satellite, message }) => satellite === own.satellite && message === own.message)),
  );
  t.equal(receive(blocks).ephemerides.length, decoded.length, "and each is reported once");
});

t.test("mixed streams", needsData, async (t) => {
  t.equal(capture("dual_ubx_nmea_rtcm_3epochs.ubx").epochs.length, 3, "RAWX, MSM4 and MSM7 of three epochs");
  t.equal(capture("switching-stations-legacy-msm.rtcm3").stationChanges.length, 3, "four stations");
  t.same(stepsOf(capture("india-2020-11-02a-meas3.sbf")), [1], "MeasEpoch beside Meas3");
});
