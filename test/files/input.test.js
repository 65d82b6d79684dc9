import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { createWriteStream, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import t from "tap";
import { openInput, openInputs } from "../../dist/host/files/input.js";
import { wrongKindMessage } from "../../dist/host/files/kind.js";
import { needsPrograms, scratch } from "../support/environment.js";
import * as files from "../support/text-files.js";
import { contentOf, decodeFile, saved } from "./support.js";

const { headerLine, observationFile, sampleEpochs } = files;
const NAVIGATION = files.navigationFile([files.navigationRecord("G01", files.KEPLER_NUMBERS)]);
const SP3 = files.sp3File([{ G01: [15000, -20000, 9000, 1] }]);
const LONG = Buffer.from(observationFile({ epochs: sampleEpochs(2000) }));
const FRAME = Buffer.from("b5620a0400000e34", "hex");
const noise = (length) => createHash("shake128", { outputLength: length }).update("seed").digest();
const through = (program, args) => (input) => execFileSync(program, args, { input, maxBuffer: 2 ** 28 });
const PACKERS = {
  gzip: gzipSync,
  compress: through("compress", ["-cf"]),
  bzip2: through("bzip2", ["-1"]),
  zip: through("zip", ["-q", "-", "-"]),
};
const needsPackers = needsPrograms("compress", "bzip2", "zip");

function zipped(t, members, flags = []) {
  const folder = scratch(t);
  for (const [name, content] of Object.entries(members)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  execFileSync("zip", ["-q", ...flags, "all.zip", ...Object.keys(members)], { cwd: folder });
  return join(folder, "all.zip");
}

function fifo(t) {
  const path = join(scratch(t), "fifo");
  execFileSync("mkfifo", [path]);
  return { path, writer: createWriteStream(path) };
}

t.test("files are known by their content, whatever their names", async (t) => {
  const rinex = (type) => `${headerLine(`     3.04           ${type}`, "RINEX VERSION / TYPE")}\n`;
  const kinds = [
    ["observations", observationFile()],
    ["observations", observationFile({ version: 2.11, compact: true })],
    ["navigation", NAVIGATION],
    ["navigation", rinex("G: GLONASS NAV DATA")],
    ["sp3", SP3],
    ["biases", files.SINEX_FILE],
    ["dcb", files.DCB_FILE],
    ["ionex", files.IONEX_FILE],
    ["meteorological", rinex("METEOROLOGICAL DATA")],
    ["clocks", rinex("C                   G")],
    ["html", "\n<!DOCTYPE html>\n<title>Login</title>"],
    ["records", '{"type":"tec","station":"A"}\n'],
    ["records", "tec,station=A,sat=G01 stec=1 1\n"],
    ["stations", "name,x,y,z,source\n"],
    ["tar", `${"file.rnx".padEnd(257, "\0")}ustar`],
    ["xz", Buffer.from("fd377a585a00", "hex")],
    ["empty", ""],
    ["empty", "\uFEFF\r\n"],
    ["empty", gzipSync("")],
    ["capture", FRAME],
    ["capture", Buffer.concat([Buffer.from("# logged by u-center\n$GNGGA,,,,*00\r\n"), FRAME])],
  ];
  for (const [kind, content] of kinds) t.equal((await openInput(saved(t, content, "DAY.SP3.GZ"))).kind, kind);
});

t.test("a wrong file is named, with what to do", async (t) => {
  const message = async (content) => wrongKindMessage(await openInput(saved(t, content)), "observations");
  t.match(await message(NAVIGATION), /file is a RINEX navigation file, not observations; .*--nav/);
  t.match(await message(files.IONEX_FILE), /is an IONEX map file, not observations; .*--bias/);
  t.match(await message("<html>"), /is a web page, not observations; .*login or error page/);
  await t.rejects(openInput(scratch(t)), { name: "InputError", message: /it is a directory/ });
  await t.rejects(openInput(join(scratch(t), "none")), { name: "InputError", message: /no such file/ });
});

t.test("the way a file was saved changes nothing", async (t) => {
  const ways = {
    "byte-order mark": (text) => `\uFEFF${text}`,
    CRLF: (text) => text.replaceAll("\n", "\r\n"),
    "CRLF twice": (text) => text.replaceAll("\n", "\r\r\n"),
    CR: (text) => text.replaceAll("\n", "\r"),
    "UTF-16": (text) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le"),
    "UTF-16, big-endian and unmarked": (text) => Buffer.from(text, "utf16le").swap16(),
    "UTF-16, packed": (text) => gzipSync(Buffer.from(`\uFEFF${text}`, "utf16le")),
    "trimmed lines": (text) => text.replaceAll(/ +$/gm, "").trimStart(),
    "padded lines": (text) => text.replaceAll(/.*\n/g, (line) => `${line.slice(0, -1).padEnd(80)}\n`),
    "blank lines around": (text) => `\n\n${text}\n\n`,
    "DOS end of file": (text) => `${text}\x1a`,
  };
  const texts = [2.11, 3.04].flatMap((version) =>
    [true, false].map((compact) => observationFile({ version, compact })),
  );
  for (const [name, save] of Object.entries(ways)) {
    for (const text of [...texts, NAVIGATION, SP3]) {
      t.strictSame(await decodeFile(saved(t, save(text))), await decodeFile(saved(t, text)), name);
    }
  }
});

t.test("unpacking gives back what the real packers took", needsPackers, async (t) => {
  // Noise fills the table of compress and makes it start again; the runs are bzip2's special case.
  const mixed = Buffer.concat([FRAME, noise(3e5), Buffer.alloc(3e5), LONG, Buffer.alloc(259, 7)]);
  for (const [name, pack] of Object.entries({ ...PACKERS, "12 bits": through("compress", ["-cf", "-b12"]) })) {
    for (const content of [mixed, FRAME]) {
      const input = await openInput(saved(t, pack(content)));
      t.ok(content.equals(await contentOf(input)), name);
      t.equal(input.damage, undefined);
    }
  }
});

t.test("nested packing, several streams and padding", needsPackers, async (t) => {
  const nested = await openInput(saved(t, PACKERS.zip(PACKERS.bzip2(PACKERS.compress(LONG)))));
  t.strictSame([nested.kind, nested.packing], ["observations", ["zip", "bzip2", "compress"]]);
  t.ok(LONG.equals(await contentOf(nested)));
  t.equal(nested.bytesRead, nested.size);
  for (const pack of [PACKERS.gzip, PACKERS.bzip2]) {
    const input = await openInput(saved(t, Buffer.concat([pack("first, "), pack("second"), Buffer.alloc(512)])));
    t.strictSame([String(await contentOf(input)), input.damage], ["first, second", undefined]);
  }
});

t.test("a cut or damaged package gives what it can, and the place", needsPackers, async (t) => {
  for (const name of ["gzip", "bzip2", "zip"]) {
    const packed = PACKERS[name](LONG);
    const input = await openInput(saved(t, packed.subarray(0, packed.length * 0.8)));
    const content = await contentOf(input);
    t.ok(content.length > LONG.length * 0.6 && content.equals(LONG.subarray(0, content.length)), name);
    t.equal(input.damage.message, `after ${content.length} unpacked bytes: the packed data is cut short`);
    packed[packed.length >> 1] ^= 0x10;
    t.match((await decodeFile(saved(t, packed))).notices.join(), /unpacked bytes: .*(damaged|checksum)/, name);
  }
  await t.rejects(openInput(saved(t, gzipSync(LONG).subarray(0, 12))), /cannot be unpacked: .*cut short/);
});

t.test("a zip archive gives each member that holds data", needsPackers, async (t) => {
  const members = {
    "empty.log": "",
    "notes/readme.txt": "Thank you for your order.\n",
    "__MACOSX/._day.rnx": FRAME,
    "hour10.rnx.gz": gzipSync(LONG),
    "hour9.rnx": LONG,
    "day.nav": NAVIGATION,
  };
  for (const flags of [[], ["-0"], ["-fd"]]) {
    const inputs = await openInputs(zipped(t, members, flags));
    t.strictSame(
      inputs.map(({ name, kind }) => `${name.replace(/.*(?=all.zip)/, "")} ${kind}`),
      ["all.zip/day.nav navigation", "all.zip/hour9.rnx observations", "all.zip/hour10.rnx.gz observations"],
    );
    for (const input of inputs.slice(1)) t.ok(LONG.equals(await contentOf(input)) && !input.damage);
  }
  const [nested] = await openInputs(saved(t, gzipSync(readFileSync(zipped(t, { ".DS_Store": "x", a: LONG, b: SP3 })))));
  t.ok(LONG.equals(await contentOf(nested)));
  t.match(nested.damage.message, /only a was read of this zip archive; unzip it to give b too/);
  await t.rejects(openInputs(zipped(t, { a: LONG }, ["-P", "secret"])), /has a password/);
});

t.test("bombs and endless lines are refused", needsPackers, async (t) => {
  const zeros = Buffer.concat([FRAME, Buffer.alloc(2 ** 25)]);
  for (const [name, pack] of Object.entries(PACKERS)) {
    await t.rejects(contentOf(await openInput(saved(t, pack(zeros)))), /decompression bomb/, name);
  }
  await t.rejects(
    openInput(
      saved(
        t,
        [1, 2, 3, 4, 5].reduce((inner) => gzipSync(inner), LONG),
      ),
    ),
    /more than 4 times/,
  );
  const endless = saved(t, observationFile({ epochs: [] }) + "9".repeat(2 ** 24 + 1), "endless.rnx");
  await t.rejects(decodeFile(endless), /endless.rnx: line 6 is longer than 16 MB/);
});

t.test("a pipe is read as it comes, and can be closed while it is silent", async (t) => {
  for (const [kind, first] of Object.entries({ capture: FRAME, observations: observationFile() })) {
    const { path, writer } = fifo(t);
    writer.write(first);
    const input = await openInput(path);
    const chunks = input.chunks[Symbol.asyncIterator]();
    t.strictSame([input.kind, input.size, (await chunks.next()).value.length], [kind, undefined, first.length]);
    const waiting = chunks.next();
    await input.close();
    t.ok((await waiting).done);
    writer.end();
  }
});
