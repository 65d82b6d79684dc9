import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "smol-toml";
import t from "tap";
import { makes } from "../../dist/host/protocols/registry.js";
import { profileNames, readProfiles } from "../../dist/host/settings/boards.js";
import { tableLayer } from "../../dist/host/settings/file.js";
import { loadSettings } from "../../dist/host/settings/load.js";
import { DEFINITIONS } from "../../dist/host/settings/table.js";
import { configurationText } from "../../dist/host/station/setup/configuration-text.js";
import { install } from "../../dist/host/station/setup/install.js";
import { needsPrograms, ROOT, scratch, tecsonde } from "../support/environment.js";

const CONFIG = "etc/tecsonde/tecsonde.toml";
const UNIT = "etc/systemd/system/tecsonde.service";
const setup = (root, ...args) => tecsonde(["setup", "--root", root, ...args]);
const read = (...path) => readFileSync(join(...path), "utf8");

t.test("it writes a configuration that loads, and says what to do next", async (t) => {
  const root = scratch(t);
  const station = 'roof "A"';
  const { status, stdout } = setup(root, "--board", "pi5-uart", "--board", "zed-f9p", "--station", station);
  t.equal(status, 0);
  t.match(stdout, /dtparam=uart0=on[\s\S]*systemctl enable --now tecsonde/);
  const settings = await loadSettings({ names: ["station", "source", "make"], config: join(root, CONFIG) });
  t.has(settings, { station, source: "/dev/ttyAMA0", make: "ublox" });
  const unit = read(root, UNIT);
  for (const line of ["User=tecsonde", "Restart=always", "RestartPreventExitStatus=2", "WatchdogSec=60"])
    t.match(unit, `\n${line}\n`);
  t.notMatch(unit, "MemoryDenyWriteExecute");
});

t.test("systemd accepts the unit, also with an awkward path", needsPrograms("systemd-analyze"), async (t) => {
  const root = scratch(t);
  const verify = () => spawnSync("systemd-analyze", ["verify", join(root, UNIT)], { encoding: "utf8" });
  setup(root, "--board", "linux");
  t.has(verify(), { status: 0, stderr: "" });
  const node = join(root, "100% node");
  writeFileSync(node, "", { mode: 0o755 });
  install({ root, profiles: readProfiles("linux", ""), chosen: {}, command: [node, "/a b/$main.js"] });
  t.has(verify(), { status: 0, stderr: "" });
  t.match(read(root, UNIT), '100%% node" "/a b/$$main.js" run');
});

t.test("systemd makes the service's user from it", needsPrograms("systemd-sysusers"), async (t) => {
  const root = scratch(t);
  setup(root, "--board", "pi4");
  const { status, stderr } = spawnSync("systemd-sysusers", ["--root", root, "--dry-run"], { encoding: "utf8" });
  t.equal(status, 0);
  t.match(stderr, /user 'tecsonde'/);
});

t.test("an untouched configuration is replaced, and an edited one never", async (t) => {
  const root = scratch(t);
  setup(root, "--board", "pi3");
  setup(root, "--board", "pi4");
  t.match(read(root, CONFIG), '"pi4"');
  t.notOk(existsSync(join(root, `${CONFIG}.new`)));
  for (const file of [CONFIG, UNIT]) appendFileSync(join(root, file), "# mine\n");
  const edited = read(root, CONFIG);
  t.match(setup(root, "--board", "pi5"), { status: 0, stdout: /Kept .*tecsonde.toml.new/ });
  t.equal(read(root, CONFIG), edited);
  t.match(read(root, `${CONFIG}.new`), '"pi5"');
  t.match(read(root, `${UNIT}.old`), "# mine");
});

t.test("wrong usage writes nothing", async (t) => {
  const root = scratch(t);
  t.match(setup(root), { status: 2, stderr: /needs --board.*pi4-uart/ });
  t.match(setup(root, "--board", "../package"), { status: 2, stderr: /no profile is called/ });
  t.notOk(existsSync(join(root, "etc")));
  writeFileSync(join(root, "file"), "");
  t.match(setup(join(root, "file"), "--board", "pi4"), { status: 1, stderr: /cannot write under/ });
});

t.test("with every profile, each commented line is a valid setting", async (t) => {
  for (const profile of readProfiles(profileNames(), "")) {
    const { board, ...table } = parse(configurationText([profile]).replace(/^# (?=\w+ = )/gm, ""));
    t.same([board, tableLayer(table, "").size], [[profile.name], DEFINITIONS.length]);
    t.ok(profile.description && profile.steps.length > 0);
  }
});

t.test("the udev rule covers the USB ids that are searched for", async (t) => {
  const rules = read(ROOT, "boards/system/70-tecsonde.rules").matchAll(/idVendor}=="(.*?)".*idProduct}=="(.*?)"/g);
  const searched = Object.values(makes()).map(({ usbId }) => usbId.source);
  t.same(
    [...rules].map(([, vendor, product]) => `^${vendor}:${product.includes("|") ? `(${product})` : product}$`).sort(),
    searched.sort(),
  );
});
