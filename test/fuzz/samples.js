// Sound inputs of every kind, most of them made from one simulated station. Each is built when first asked for.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { satelliteName } from "../../dist/host/model/names.js";
import { calendarSeconds } from "../../dist/host/model/time.js";
import { RinexWriter } from "../../dist/host/outputs/rinex/writer.js";
import { ReceiverDecoder } from "../../dist/host/protocols/decoder.js";
import { dataPath, needsData, needsPrograms } from "../support/environment.js";
import { msm, nmea, rtcm, systemParameters, WEEK, WEEK_S } from "../support/frames.js";
import { framesOf, receive } from "../support/reception.js";
import { simulatedBytes } from "../support/simulation.js";
import { headerLine, observationFile, sp3File } from "../support/text-files.js";

/** The day of the files that test/support/text-files.js builds. */
const START = new Date("2020-12-31T23:59:42Z");
export const NEAR = calendarSeconds(2021, 1, 1);

export function once(make) {
  let made;
  return (...args) => {
    made ??= make(...args);
    return made;
  };
}

const frames = (bytes) => framesOf(bytes).map((frame) => frame.bytes);
const simulate = (settings) => simulatedBytes({ start: START, intervalMs: 30000, durationS: 480, ...settings });

/** A few of each type of frame from real receivers, which send types that the simulator does not. */
function realFrames(...names) {
  if (needsData.skip) return [];
  return names.map((name) => frames(readFileSync(dataPath("captures", name)).subarray(0, 120000)));
}

export const capture = once(() => simulate());

export const ubxStreams = once(() => [
  [nmea("GNGGA,000000.00,3600.00000,N,14000.00000,E,1,12,0.6,63.0,M,37.0,M,,"), ...frames(capture())],
  frames(simulate({ intervalMs: 1000, durationS: 36, systems: ["G", "R"] })),
  ...realFrames("old_rxm_raw_2008.ubx", "x20p_triple_walk_4hz.ubx"),
]);

export const sbfStreams = once(() => [
  frames(simulate({ receiver: "septentrio" })),
  ...realFrames("x5-hangzhou-2026.sbf", "mosaich-leuven-2025.sbf", "india-2020-11-02b.sbf"),
  // Without MeasEpoch, which would outrank Meas3.
  ...realFrames("india-2021-01-17-meas3.sbf").map((all) =>
    all.filter((block) => (block.readUInt16LE(4) & 0x1fff) !== 4027),
  ),
]);

export const rtcmStreams = once(() => {
  const epoch = (second) =>
    [1074, 1097, 1117].map((type) => msm(type, second * 1000, { satellites: [1, 2, 9], more: +(type < 1117) }));
  const position = rtcm(1005, [12, 1], [10, 0], [38, 39e9], [2, 0], [38, 3e9], [2, 0], [38, 50e9]);
  return [
    [systemParameters(WEEK * WEEK_S), position, ...Array.from({ length: 12 }, (_, second) => epoch(second)).flat()],
    ...realFrames("hiroshima-oem729-msm7.rtcm3", "davis-polarx5-msm7.rtcm3", "switching-stations-legacy-msm.rtcm3"),
  ];
});

/** As `tecsonde convert` does. */
export function convert(bytes, folder) {
  const paths = { observationPath: join(folder, "converted.obs"), navigationPath: join(folder, "converted.nav") };
  const origin = { program: "fuzz", createdAt: START };
  const ignored = { checkPaths() {}, onWritten() {}, onNotice() {}, onDropped() {} };
  const writer = new RinexWriter({
    output: { stem: join(folder, "converted") },
    origin,
    site: {},
    fallbackMarker: "SIM",
    ...ignored,
  });
  try {
    const decoder = new ReceiverDecoder(writer, { near: NEAR });
    decoder.push(bytes);
    decoder.end();
    writer.publish();
  } finally {
    writer.close();
  }
  return paths;
}

export const converted = once((folder) => {
  const { observationPath, navigationPath } = convert(capture(), folder);
  return { observations: readFileSync(observationPath), navigation: readFileSync(navigationPath) };
});

/** The simulated GPS satellites as RINEX 2 and as both kinds of Hatanaka, with an event among them. */
export const olderForms = once(() => {
  const { epochs, positions } = receive([capture()]);
  const observe = (signals, name) =>
    ["1C", "2L"].flatMap((signal) => {
      const { code, phase, cn0 } = signals[`${name} ${signal}`] ?? {};
      return [code || undefined, phase || undefined, cn0];
    });
  const records = epochs.map(({ time, names, signals }) => {
    const satellites = names.filter((name) => /^G.. 1C/.test(name)).map((name) => name.slice(0, 3));
    return {
      second: time - NEAR,
      satellites: Object.fromEntries(satellites.map((name) => [name, observe(signals, name)])),
    };
  });
  records.splice(8, 0, { flag: 4, lines: [headerLine("a remark", "COMMENT")] });
  const file = (form) => observationFile({ ...form, epochs: records, position: positions[0].positionM });
  return { rinex2: file({ version: 2.11 }), compact: [2.11, 3.04].map((version) => file({ version, compact: true })) };
});

/** The simulated orbits without their small terms, which is near enough to give every satellite a direction. */
export const sp3 = once(() => {
  const orbits = receive([capture()]).ephemerides.filter(({ kind }) => kind === "kepler");
  const kilometres = ({ sqrtA, toe, m0, omega, omega0, i0 }, time) => {
    const angle = omega + m0 + Math.sqrt(3.986e14 / sqrtA ** 6) * (time - toe);
    const node = omega0 - 7.292115e-5 * (time - toe + (toe % WEEK_S));
    const [x, y] = [Math.cos(angle), Math.sin(angle) * Math.cos(i0)];
    const unit = [
      x * Math.cos(node) - y * Math.sin(node),
      x * Math.sin(node) + y * Math.cos(node),
      Math.sin(angle) * Math.sin(i0),
    ];
    return unit.map((part) => (part * sqrtA ** 2) / 1000);
  };
  const epoch = (_, index) =>
    Object.fromEntries(
      orbits.map((orbit) => [satelliteName(orbit.satellite), [...kilometres(orbit, NEAR + 900 * index), 1]]),
    );
  return sp3File(Array.from({ length: 10 }, epoch));
});

/** In each packing whose program is installed. */
export const packed = once(() => {
  const input = olderForms().rinex2;
  const commands = [["compress", "-cf"], ["bzip2"], ["zip", "-q", "-", "-"]];
  const installed = commands.filter(([program]) => !needsPrograms(program).skip);
  const layers = [gzipSync(input), ...installed.map(([program, ...args]) => execFileSync(program, args, { input }))];
  return [...layers, gzipSync(layers.at(-1))];
});

export const STATION_LIST = `name,x,y,z,source
NORTH,3924687.702,301132.766,5001910.775,tcp://127.0.0.1:2101
"SOUTH, roof",4023086.532,400394.862,4916655.332,ntrip://user:secret@127.0.0.1:2101/MOUNT
EAST,3828735.786,443304.952,5064884.702,mqtt://127.0.0.1/tecsonde/EAST/raw
ROVER,,,,sound.ubx
`;

export const CONFIGURATION = `station = "roof"
position = "52.0,4.4,74"
mask = 15
records = ["tec", "zenith"]
board = "pi4-uart"

[receiver]
source = "/dev/ttyACM0"
baud = 115200

[mqtt]
url = "mqtt://127.0.0.1:1883"
`;

export const CASTER_ANSWERS = [
  "ICY 200 OK\r\nServer: caster\r\n\r\ndata",
  "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n4\r\ndata\r\n10;x=1\r\n0123456789abcdef\r\n0\r\n\r\n",
  "SOURCETABLE 200 OK\r\nContent-Length: 40\r\n\r\nSTR;OTHER;Place;RTCM 3.2\r\nENDSOURCETABLE\r\n",
];
