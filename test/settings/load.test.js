import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import t from "tap";
import { loadSettings } from "../../dist/host/settings/load.js";
import { DEFINITIONS } from "../../dist/host/settings/table.js";
import { ROOT, scratch, tecsonde } from "../support/environment.js";

const names = DEFINITIONS.map(([name]) => name);
const load = (request) => loadSettings({ names, ...request });

function saved(t, content, name = "station.toml", folder = scratch(t)) {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

t.test("flags beat the environment, the file and the board, in that order", async (t) => {
  const board = ["pi4-uart"];
  const config = saved(t, '[receiver]\nsource = "/dev/file"');
  const environment = { TECSONDE_RECEIVER_SOURCE: "/dev/variable" };
  const flags = { source: "/dev/flag" };
  const requests = [
    { board, config, environment, flags },
    { board, config, environment },
    { board, config },
    { board },
    {},
  ];
  const sources = await Promise.all(requests.map(async (request) => (await load(request)).source));
  t.same(sources, ["/dev/flag", "/dev/variable", "/dev/file", "/dev/serial0", undefined]);
});

t.test("the file and the boards can be named in the environment, and boards in the file", async (t) => {
  const TECSONDE_CONFIG = saved(t, 'board = ["Raspberry Pi 5 UART", "F9P"]');
  t.match(await load({ environment: { TECSONDE_CONFIG } }), { source: "/dev/ttyAMA0", make: "ublox" });
  const both = await load({ environment: { TECSONDE_CONFIG, TECSONDE_BOARD: "pi3-uart,mosaic-x5" } });
  t.match(both, { source: "/dev/serial0", make: "septentrio" });
});

t.test("values are read alike from text and from TOML", async (t) => {
  const flags = {
    position: "-33.5, 200,10",
    near: "2020-01-02",
    intervalS: "5m",
    records: "TEC, arc",
    spoolLimitBytes: "1.5 MB",
    archive: false,
  };
  const config = saved(
    t,
    'position = [-33.5, 200, 10]\ndate = 2020-01-02\ninterval = 300\nrecords = ["tec", "arc"]\nmqtt.spool_limit = 1500000\narchive.enabled = false',
  );
  const settings = await load({ flags });
  t.same(await load({ config }), settings);
  t.has(settings, {
    position: { latitudeDeg: -33.5, longitudeDeg: -160, heightM: 10 },
    near: 1262001600,
    intervalS: 300,
    maskDeg: 10,
  });
});

t.test("a slow rate falls on whole seconds", async (t) => {
  for (const rateHz of ["1/30", "0.033"]) t.equal((await load({ flags: { rateHz } })).rateHz, 1 / 30);
  for (const rateHz of ["0", "1/0", "-1", "51"]) await t.rejects(load({ flags: { rateHz } }), /^--rate must be/);
});

t.test("the page is on loopback unless a host is given", async (t) => {
  const read = async (http) => Object.values((await load({ flags: { http } })).http).join(" ");
  t.same(await Promise.all([8080, "pi.local:80", "[::1]:0"].map(read)), ["127.0.0.1 8080", "pi.local 80", "::1 0"]);
  for (const http of ["65536", "localhost", ":80", "http://a:80"])
    await t.rejects(read(http), /^--http must be a port/);
});

t.test("a file's paths start from its folder, and the stronger layer's password wins", async (t) => {
  const folder = scratch(t);
  saved(t, "\uFEFF pass word \r\n", "secret", folder);
  const config = saved(t, 'nav = "a.rnx"\n[mqtt]\npassword_file = "secret"', "station.toml", folder);
  t.has(await load({ config }), { nav: [join(folder, "a.rnx")], mqttPassword: " pass word " });
  t.has(await load({ config, environment: { TECSONDE_MQTT_PASSWORD: "other" } }), { mqttPassword: "other" });
});

t.test("a command reads no file that it has no use for", async (t) => {
  const config = saved(t, 'state = "/s"\n[mqtt]\npassword_file = "absent"\nca = "absent"');
  t.has(await load({ names: ["state"], config }), { state: "/s", mqttCa: undefined });
});

t.test("a file as editors save it gives the same settings", async (t) => {
  const text = '# Tromsø\nstation = "Tromsø"\n[mqtt]\nraw = true\n';
  const forms = [
    `\uFEFF${text}`,
    text.replaceAll("\n", "\r\n"),
    text.replaceAll("\n", "\r"),
    `${text}\x1a`,
    text.replaceAll(" ", "\xa0"),
    Buffer.from(text, "latin1"),
    Buffer.concat([Buffer.from("# 20\xb0C\n", "latin1"), Buffer.from(text)]),
    Buffer.from(`\uFEFF${text}`, "utf16le"),
  ];
  for (const form of forms) t.has(await load({ config: saved(t, form) }), { station: "Tromsø", mqttRaw: true });
});

t.test("a fault in the file names the key and suggests the right one", async (t) => {
  const cases = [
    ["statoin = 'a'", /"statoin" is not a setting. Did you mean "station" above the first/],
    ["baud = 9600", /"baud" under \[receiver\]/],
    ["[reciever]\nbaud = 9600", /"baud" under \[receiver\]/],
    ["[mqtt]\nmask = 5", /"mask" above the first/],
    ["[mqtt]\npasswordFile = 'a'", /"password_file" under \[mqtt\]/],
    ["[mqtt]\nbroker = 'mqtt://a'", /"mqtt.broker" is not a setting. The keys under \[mqtt\] are: url, username/],
    ["mqtt = 'mqtt://a'", /"url" under \[mqtt\]/],
    ["archive = false", /"enabled" under \[archive\]/],
    ["[mask]", /mask must be an elevation/],
    ["[nonsense]", /"nonsense" is not a setting/],
    ["mask = 95", /station.toml: mask must be an elevation in degrees from 0 to 90, not 95/],
    ["mask = 10,5", /line 1 \(mask\)/],
    ["format = 'jsno'", /Did you mean "json"/],
    ["board = 'pi4-uarts'", /board: no profile is called "pi4-uarts". Did you mean "pi4-uart"/],
    ["[mqtt]\nca = 'station.toml'", /mqtt.ca: .* is not in PEM form/],
    ["[mqtt]\npassword = 'a'\npassword_file = 'b'", /both set/],
    [Buffer.from("station = '\xcc\xee\xf1\xea\xe2\xe0'", "latin1"), /line 1: .*Save the file as UTF-8/],
    ["x".repeat(1_000_001), /over 1 MB/],
  ];
  for (const [text, message] of cases)
    await t.rejects(load({ config: saved(t, text) }), { name: "UsageError", message }, String(message));
});

t.test("a fault in a flag or a variable names it", async (t) => {
  const pem = saved(t, "-----BEGIN CERTIFICATE-----");
  const cases = [
    [{ flags: { maskDeg: "" } }, /^--mask must be/],
    [{ flags: { baud: "9600.5" } }, /^--baud must be a whole number/],
    [{ flags: { near: "2023-02-29" } }, /^--date must be/],
    [{ flags: { position: "3924687,301132,5001910" } }, /look like ECEF/],
    [{ flags: { position: "140,36,0" } }, /latitude comes first/],
    [{ flags: { records: "dd" } }, /^--records must be one of tec/],
    [{ flags: { mqttPrefix: "a/#" } }, /^--mqtt-prefix/],
    [{ flags: { spoolLimitBytes: "500" } }, /^--spool-limit must be a size/],
    [{ flags: { archiveMinFreeBytes: "500" } }, /^--archive-min-free must be a size/],
    [{ flags: { source: "udp://a:1" } }, /^SOURCE must be/],
    [{ flags: { mqttCert: pem } }, /^--mqtt-cert also needs --mqtt-key/],
    [{ config: "/absent.toml" }, /^--config: cannot read \/absent.toml: there is no such file/],
    [{ environment: { TECSONDE_MASK: "high" } }, /^TECSONDE_MASK must be/],
    [{ environment: { TECSONDE_MQTT_PASWORD: "a" } }, /Did you mean TECSONDE_MQTT_PASSWORD\?/],
    [{ environment: { TECSONDE_BAUD: "9600" } }, /Did you mean TECSONDE_RECEIVER_BAUD\?/],
  ];
  for (const [request, message] of cases)
    await t.rejects(load(request), { name: "UsageError", message }, String(message));
  await t.resolves(load({ environment: { TECSONDE_DATA: "/data", TECSONDE_SERVICE_HOST: "a", TECSONDE_MASK: "" } }));
});

t.test("no message shows a password", async (t) => {
  const texts = [
    "[mqtt]\npassword = hunter2",
    '[mqtt]\npassword = "hunter2\nurl = 1',
    "[mqtt]\npassword = ['hunter2']",
    "[mqtt]\nurl = 'me:hunter2@host'",
    "[receiver]\nsource = 'ntrip:/me:hunter2@host'",
  ];
  for (const text of texts) await t.rejects(load({ config: saved(t, text) }), { message: /^(?![\s\S]*hunter2)/ }, text);
});

t.test("any value is either taken or refused as wrong usage", async (t) => {
  const isHandled = (given) =>
    DEFINITIONS.every(([, { read }]) => {
      try {
        return !Number.isNaN(read(given));
      } catch (error) {
        return error.name === "UsageError";
      }
    });
  const anything = fc.oneof(
    fc.jsonValue(),
    fc.double(),
    fc.string({ unit: "binary" }),
    fc.date({ noInvalidDate: true }),
    fc.constant(Object.create(null)),
  );
  t.doesNotThrow(() => fc.assert(fc.property(anything, isHandled), { seed: 1, numRuns: 300 }));
});

t.test("the command exits 2, and loads the TOML parser only for a file", async (t) => {
  const modules = (...args) => tecsonde(["replay", "absent", ...args], { env: { NODE_DEBUG: "module,esm" } });
  const [plain, configured] = [modules("--mask", "x"), modules("--config", saved(t, "msak = 1"))];
  t.same([plain.status, configured.status], [2, 2]);
  t.same([plain.stderr.includes("smol-toml"), configured.stderr.includes("smol-toml")], [false, true]);
});

t.test("the manual lists every setting as the table has it", async (t) => {
  const manual = readFileSync(join(ROOT, "docs/configuration.md"), "utf8").split("\n");
  const code = (text) => (text ? `\`${text}\`` : "");
  const rows = DEFINITIONS.map(([, definition]) => {
    const { key, flag, fallback, help } = definition;
    const cells = [code(key), code(flag?.replace(/[<>]|\.\.\./g, "")), code(String(fallback ?? ""))];
    return `| ${cells.join(" | ")} | ${help[0].toUpperCase()}${help.slice(1)}. |`;
  });
  t.same(
    manual.filter((line) => line.startsWith("| `") && line.split(" | ").length === 4),
    rows,
  );
});
