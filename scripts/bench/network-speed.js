// What `network` costs as a whole process, in CPU time of all its threads: a real day against one station's `replay`,
// 5 to 50 simulated stations from files, and 50 live stations at 1 Hz.
//
//   node scripts/bench/network-speed.js [day] [growth] [live] [--seconds 300]
import { spawnSync } from "node:child_process";
import { setTimeout as sleep } from "node:timers/promises";
import { parseArgs } from "node:util";
import { needsNetworks } from "../../test/support/baselines.js";
import { serve } from "../../test/support/broker.js";
import { BIN, dataPath, scratch } from "../../test/support/environment.js";
import { writeList, writeNetwork } from "../../test/support/network.js";
import { epochSupply, launch } from "../../test/support/station.js";
import { until } from "../../test/support/until.js";

const DAY_RATIO_BAR = 30;
const RUNS = 3;
const COUNTS = [5, 10, 20, 50];
const PRINT_USAGE = `--import=data:text/javascript,${encodeURIComponent(
  'process.on("exit", () => console.error(JSON.stringify(process.resourceUsage())))',
)}`;
const ENVIRONMENT = { ...process.env, NODE_OPTIONS: PRINT_USAGE };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: "string", default: "300" } },
});
const seconds = Number(values.seconds);

/** A sunflower of stations 1,000 km across, so that every count covers the same region. */
function sitesOf(count) {
  return Array.from({ length: count }, (_, index) => {
    const [radiusDeg, angle] = [4.5 * Math.sqrt(index / count), index * Math.PI * (3 - Math.sqrt(5))];
    const position = {
      latitudeDeg: 36 + radiusDeg * Math.sin(angle),
      longitudeDeg: 140 + 1.24 * radiusDeg * Math.cos(angle),
      heightM: 100,
    };
    return { station: `S${index}`, position, receiver: index % 2 ? "septentrio" : "ublox" };
  });
}

function usageIn(stderr) {
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(stderr.trim().split("\n").at(-1));
  return { cpuS: (userCPUTime + systemCPUTime) / 1e6, memoryMb: (maxRSS * 1024) / 1e6 };
}

function usageOf(args) {
  const { status, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    env: ENVIRONMENT,
    stdio: ["ignore", "ignore", "pipe"],
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  return usageIn(stderr);
}

function verdict(value, bar) {
  if (value > bar) process.exitCode = 1;
  return `${value <= bar ? "ok" : "OVER"} (bar ${bar})`;
}

function loadText({ cpuS, memoryMb }) {
  const percent = (100 * cpuS) / seconds;
  return `${percent.toFixed(1).padStart(5)} % of a core  ${memoryMb.toFixed(0).padStart(4)} MB  ${verdict(percent, 100)}`;
}

function day() {
  if (needsNetworks.skip) return console.log(`a Dutch day: skipped, ${needsNetworks.skip}`);
  const file = (name) => dataPath("networks/nl-2021-001", name);
  const orbits = ["brdc0010.21n.gz", "amel0010.21g.gz", "dlf10010.21g.gz"].flatMap((name) => ["--nav", file(name)]);
  const [replayS, networkS] = [
    ["replay", file("delf0010.21d.gz")],
    ["network", dataPath("../reference/networks/netherlands/stations.csv"), "--base", "DELF"],
  ].map((args) => Math.min(...Array.from({ length: RUNS }, () => usageOf([...args, ...orbits]).cpuS)));
  const ratio = networkS / replayS;
  console.log(`a Dutch day, six stations: ${networkS.toFixed(2)} s; replay of DELF: ${replayS.toFixed(2)} s`);
  console.log(`  ${ratio.toFixed(1)} times as long  ${verdict(ratio, DAY_RATIO_BAR)}`);
}

function growth(scope) {
  console.log(`${seconds} s at 1 Hz from files, five systems, every record written, start-up included:`);
  for (const count of COUNTS) {
    const list = writeNetwork(scratch(scope), sitesOf(count), { durationS: seconds });
    console.log(`  ${String(count).padStart(2)} stations  ${loadText(usageOf(["network", list]))}`);
  }
}

async function live(scope) {
  const sites = sitesOf(COUNTS.at(-1));
  for (const site of sites) {
    const supply = epochSupply(site);
    site.epochs = Array.from({ length: seconds }, () => supply.take(1));
    site.port = await serve(scope, (socket) => {
      site.socket = socket.setNoDelay();
    });
  }
  const list = writeList(scratch(scope), sites, ({ port }) => `tcp://127.0.0.1:${port}`);
  const hub = launch(scope, ["network", list], { env: ENVIRONMENT });
  let lastOutputMs = 0;
  hub.child.stdout.removeAllListeners("data").on("data", () => {
    lastOutputMs = performance.now();
  });
  await until(() => sites.every(({ socket }) => socket));
  const delaysMs = [];
  for (let epoch = 0; epoch < seconds; epoch++) {
    const sentMs = performance.now();
    for (const { socket, epochs } of sites) socket.write(epochs[epoch]);
    await sleep(1000);
    if (lastOutputMs > sentMs) delaysMs.push(lastOutputMs - sentMs);
  }
  await hub.stop();
  delaysMs.sort((a, b) => a - b);
  const [median, longest] = [delaysMs[delaysMs.length >> 1], delaysMs.at(-1)].map(Math.round);
  console.log(`${seconds} s at 1 Hz live over TCP:\n  ${sites.length} stations  ${loadText(usageIn(hub.stderr))}`);
  console.log(`  from an epoch's bytes to its last record: median ${median} ms, longest ${longest} ms`);
}

const BENCHMARKS = { day, growth, live };
for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  const cleanUps = [];
  try {
    await BENCHMARKS[name]({ teardown: (cleanUp) => cleanUps.unshift(cleanUp) });
  } finally {
    for (const cleanUp of cleanUps) await cleanUp();
  }
}
