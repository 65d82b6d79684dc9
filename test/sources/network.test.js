import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer as createHttpServer } from "node:http";
import { createServer as createHttpsServer } from "node:https";
import { getDefaultAutoSelectFamilyAttemptTimeout } from "node:net";
import fc from "fast-check";
import t from "tap";
import { parseAddress } from "../../dist/host/sources/address.js";
import { NtripResponse } from "../../dist/host/sources/ntrip/response.js";
import { freePort, makeCertificates, serve } from "../support/broker.js";
import { needsPrograms } from "../support/environment.js";
import { listenTo } from "../support/source-log.js";

// These tests mostly wait.
t.jobs = 8;
const DATA = Buffer.from(Array.from({ length: 3000 }, (_, index) => (0xd3 + index * 7) & 255));
const PASSWORD = "p@ss/w#rd?";
const TABLE = "CAS;x;2101\r\nSTR;BRUX00BEL0;Brussels;RTCM 3.3;\r\nSTR;DELF00NLD0;Delft;RTCM 3.3;\r\nENDSOURCETABLE\r\n";

/** A version 2 caster on Node's own HTTP server, which does the chunking. */
async function startCaster(t, tls) {
  const requests = [];
  const answer = (request, response) => {
    requests.push(request);
    if (request.headers.authorization !== `Basic ${btoa(`me:${PASSWORD}`)}`) return response.writeHead(401).end();
    if (request.url === "/") return response.writeHead(200, { "Content-Type": "gnss/sourcetable" }).end(TABLE);
    if (request.url !== "/DELF00NLD0") return response.writeHead(404).end();
    response.writeHead(200, { "Content-Type": "gnss/data" });
    for (let at = 0; at < DATA.length; at += 700) response.write(DATA.subarray(at, at + 700));
  };
  const server = (tls ? createHttpsServer(tls, answer) : createHttpServer(answer)).listen(0, "127.0.0.1");
  await once(server, "listening");
  t.teardown(() => server.close().closeAllConnections());
  return { requests, port: server.address().port };
}

/** RTKLIB's str2str, fed with DATA again and again. */
function startStr2str(t, output) {
  const child = spawn("str2str", ["-out", output], { stdio: ["pipe", "ignore", "ignore"] });
  child.stdin.on("error", () => {});
  const timer = setInterval(() => child.stdin.write(DATA), 100);
  const stop = () => {
    clearInterval(timer);
    child.kill("SIGKILL");
  };
  t.teardown(stop);
  return stop;
}

async function firstLoss(t, options) {
  const log = listenTo(t, options);
  await log.until(() => log.lost.length > 0);
  await log.source.close();
  return log.lost[0];
}

t.test("addresses", async (t) => {
  t.same(parseAddress("/dev/serial/by-path/pci-0:14.0-usb-0:2:1.0").kind, "serial");
  t.same(parseAddress("TCP://[::1]:28784"), { kind: "tcp", host: "::1", port: 28784 });
  t.match(parseAddress("ntrip://a%40b.org:x%2Fy@host/MOUNT"), {
    port: 2101,
    mount: "MOUNT",
    credentials: "a@b.org:x/y",
  });
  t.match(parseAddress("ntrips://me:100%@host/M"), { port: 443, tls: true, credentials: "me:100%" });
  const wrong = [
    "tcp://host",
    "tcp://host:99999",
    "host:2101",
    "me:hunter2@host/M",
    "http://me:hunter2@host",
    "ntrip://me:hunter2",
    "",
  ];
  for (const text of wrong) t.throws(() => parseAddress(text), { name: "UsageError", message: /^(?!.*hunter2)/ }, text);
});

t.test("TCP waits for str2str, and comes back when it does", needsPrograms("str2str"), async (t) => {
  const port = await freePort();
  const log = listenTo(t, { source: `tcp://127.0.0.1:${port}` });
  await log.until(() => log.lost.length > 0);
  t.match(log.lost, [/nothing listens there/]);
  const stop = startStr2str(t, `tcpsvr://:${port}`);
  await log.until(() => log.bytes.includes(DATA));
  stop();
  await log.until(() => log.lost.length > 1);
  const before = log.bytes.length;
  startStr2str(t, `tcpsvr://:${port}`);
  await log.until(() => log.bytes.includes(DATA, before));
  t.equal(log.found.length, 2);
});

t.test("a silent connection is given up, and the cause is said once", async (t) => {
  let connections = 0;
  const port = await serve(t, (socket) => ++connections === 3 && socket.write(DATA));
  const log = listenTo(t, { source: `tcp://127.0.0.1:${port}`, silenceMs: 300 });
  await log.until(() => log.found.length > 0);
  t.same(log.lost, [`tcp://127.0.0.1:${port}: connected, but no data is coming`]);
});

t.test("a slow stream soon stops counting as silent", async (t) => {
  let longestRun = 0;
  const port = await serve(t, (socket) => {
    let run = 0;
    const timer = setInterval(() => {
      socket.write(DATA);
      longestRun = Math.max(longestRun, ++run);
    }, 600);
    socket.on("close", () => clearInterval(timer)).resume();
  });
  const log = listenTo(t, { source: `tcp://127.0.0.1:${port}`, silenceMs: 200 });
  await log.until(() => longestRun >= 5);
  t.match(log.lost[0], /no data/);
});

t.test("NTRIP 2, chunked", async (t) => {
  const { port, requests } = await startCaster(t);
  const log = listenTo(t, { source: `ntrip://me:${PASSWORD}@127.0.0.1:${port}/DELF00NLD0` });
  await log.until(() => log.bytes.length >= DATA.length);
  t.ok(log.bytes.equals(DATA));
  t.same(log.found, [`ntrip://127.0.0.1:${port}/DELF00NLD0`]);
  t.match(requests[0].headers, {
    "ntrip-version": "Ntrip/2.0",
    "user-agent": /^NTRIP tecsonde\/\d/,
    host: `127.0.0.1:${port}`,
  });
});

t.test("a caster that announces chunks and sends none is asked in version 1", async (t) => {
  const port = await serve(t, (socket) =>
    socket.once("data", (request) => {
      const isSecond = request.includes("Ntrip/2.0");
      socket.write(isSecond ? "HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n" : "ICY 200 OK\r\n");
      socket.write(DATA);
    }),
  );
  const log = listenTo(t, { source: `ntrip://127.0.0.1:${port}/ROOF` });
  await log.until(() => log.bytes.length >= DATA.length);
  t.ok(log.bytes.equals(DATA));
  t.same(log.lost, []);
  t.ok(getDefaultAutoSelectFamilyAttemptTimeout() > 2000, "each address of a host gets the time of a slow link");
});

t.test("NTRIP 1, from str2str's caster", needsPrograms("str2str"), async (t) => {
  const port = await freePort();
  startStr2str(t, `ntripc://me:secret@:${port}/ROOF`);
  const log = listenTo(t, { source: `ntrip://me:secret@127.0.0.1:${port}/ROOF` });
  await log.until(() => log.bytes.includes(DATA));
  t.match(await firstLoss(t, { source: `ntrip://me:wrong@127.0.0.1:${port}/ROOF` }), /refused the login/);
  t.match(await firstLoss(t, { source: `ntrip://me:secret@127.0.0.1:${port}/CELLAR` }), /source table/);
});

t.test("NTRIP over TLS needs the private CA", needsPrograms("openssl"), async (t) => {
  const file = makeCertificates(t);
  const { port } = await startCaster(t, {
    cert: readFileSync(file("server.pem")),
    key: readFileSync(file("server.key")),
  });
  const source = `ntrips://me:${PASSWORD}@localhost:${port}/DELF00NLD0`;
  const sourceCa = file("ca.pem");
  const log = listenTo(t, { source, sourceCa });
  await log.until(() => log.bytes.length >= DATA.length);
  t.ok(log.bytes.equals(DATA));
  t.match(await firstLoss(t, { source }), /not trusted.*--source-ca/);
  t.match(await firstLoss(t, { source: source.replace("localhost", "127.0.0.1"), sourceCa }), /another host name/);
  t.match(await firstLoss(t, { source: source.replace("ntrips", "ntrip") }), /ntrips:\/\//);
});

t.test("a caster's refusals are explained, without the password", async (t) => {
  const { port } = await startCaster(t);
  const cases = [
    [`me:${PASSWORD}x`, "DELF00NLD0", /refused the login \(401\)/],
    [`me:${PASSWORD}`, "DELF", /no such mount point/],
    [`me:${PASSWORD}`, "", /names no mount point.*BRUX00BEL0, DELF00NLD0/],
  ];
  for (const [login, mount, expected] of cases) {
    const cause = await firstLoss(t, { source: `ntrip://${login}@127.0.0.1:${port}/${mount}` });
    t.match(cause, expected);
    t.notMatch(cause, /p@ss|w#rd/);
  }
});

function respond(bytes, cuts = []) {
  const data = [];
  const response = new NtripResponse("DELF", (chunk) => data.push(Buffer.from(chunk)));
  const ends = [...cuts.map((cut) => cut % bytes.length).sort((a, b) => a - b), bytes.length];
  let cause;
  for (const [index, end] of ends.entries()) cause ??= response.push(bytes.subarray(ends[index - 1] ?? 0, end));
  return { cause: cause ?? response.end(), data: Buffer.concat(data) };
}

t.test("every form of answer gives the data, wherever the packets end", async (t) => {
  const body = DATA.subarray(0, 40).toString("latin1");
  const answers = [
    `ICY 200 OK\r\n${body}`,
    `ICY 200 OK\r\n\r\n${body}`,
    `ICY 200 OK\r\nServer: NTRIP x/1.0\r\nDate: today\r\n\r\n${body}`,
    `HTTP/1.0 200 OK\n\n${body}`,
    `\r\nICY 200 OK\r\n${body}`,
    `HTTP/1.1 200 OK\r\n${body}`,
    `HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\n\r\n${body}`,
    `HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Early Hints\r\nLink: </a>\r\n\r\nHTTP/1.1 200 OK\r\n\r\n${body}`,
    `HTTP/1.1 200 OK\r\ntransfer-encoding: Chunked\r\n\r\nA;x=1\r\n${body.slice(0, 10)}\r\n1e\r\n${body.slice(10)}\r\n0\r\n\r\n`,
  ];
  const cuts = fc.array(fc.nat(), { maxLength: 60 });
  for (const answer of answers) {
    const gives = (at) => respond(Buffer.from(answer, "latin1"), at).data.toString("latin1") === body;
    t.doesNotThrow(() => fc.assert(fc.property(cuts, gives), { seed: 1 }), answer.slice(0, 15));
  }
});

t.test("other answers give a cause and no data", async (t) => {
  const cases = [
    [`SOURCETABLE 200 OK\r\nServer: x\r\n\r\n${TABLE}`, /unknown or offline.*: DELF00NLD0, BRUX00BEL0/],
    [`SOURCETABLE 200 OK\r\n${TABLE}`, /DELF00NLD0/],
    [`SOURCETABLE 200 OK\r\n\r\n${"STR;A;\r\n".repeat(20_000)}`, /source table/],
    ["HTTP/1.0 401 Unauthorized\r\n", /401/],
    ["ICY 401 Unauthorized\r\n", /401/],
    ["ERROR - Bad Password\r\n", /password/],
    ["HTTP/1.1 302 Found\r\nLocation: https://other.example/M\r\n\r\n", /to ntrips:\/\/other.example:443\/M;/],
    ["HTTP/1.1 307 Moved\r\nLocation: http://me:pw@other.example/M?k=1\r\n\r\n", /to ntrip:\/\/other.example:80\/M;/],
    ["HTTP/1.1 301 Moved\r\nLocation: /NEW?k=1\r\n\r\n", /to \/NEW;/],
    [`HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\n\r\n${TABLE}`, /unknown or offline.*DELF00NLD0/],
    ["ICY 200 OK\r\n\r\nENDSOURCETABLE\r\n", /source table.*none/],
    ["HTTP/1.1 200 OK\r\nContent-Type: text/html\r\n\r\n<html>", /web page/],
    ["HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nzz\r\n", /chunked transfer is broken/],
    [`HTTP/1.1 200 OK\r\nX: ${"x".repeat(20_000)}`, /no end to its header/],
    ["\xb5b\x02\x15", /no NTRIP caster/],
  ];
  for (const [answer, expected] of cases) {
    for (const cuts of [[], Array.from({ length: 200 }, (_, index) => index)]) {
      const { cause, data } = respond(Buffer.from(answer, "latin1"), cuts);
      t.match(cause, expected);
      t.equal(data.length, 0);
    }
  }
});
