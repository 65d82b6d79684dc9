import fc from "fast-check";
import t from "tap";
import { decodeSmallText, decodeText } from "../../dist/host/files/text.js";
import { createTextCore } from "../../dist/host/files/text-core.js";
import { calendarSeconds } from "../../dist/host/model/time.js";

const core = createTextCore();
const AT = core.windowBuffer() + 1;
/** Puts the text between digits that are not its own, and gives its end. */
const endOf = (text) => AT + core.bytes.write(`9${text}9`, AT - 1) - 2;
const real = (text) => core.readReal(AT, endOf(text));
const time = (text, yearDigits) => core.readTime(AT, yearDigits, endOf(text));

t.test("a real of up to 15 digits is the very double that Number() gives", async (t) => {
  const size = fc.tuple(fc.double({ min: -9, max: 9, noNaN: true }), fc.integer({ min: -30, max: 20 }));
  const property = fc.property(size, fc.integer({ min: 0, max: 14 }), ([mantissa, exponent], digits) => {
    const texts = [`${mantissa.toFixed(digits)}e${exponent}`, (mantissa * 1e7).toFixed(digits >> 1)];
    return texts.every((text) => Object.is(real(` ${text.replace("e", "D")} `), Number(text)));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 20000 }));
  t.strictSame(["-.25d-03", "+5.", ".5E2"].map(real), [-0.00025, 5, 50]);
  t.ok(Math.abs(real("1234567890123456789012.5") / 1.2345678901234568e21 - 1) < 1e-15);
});

t.test("a field of an orbit reads as it does with a space before it, also when damaged", async (t) => {
  const field = fc.stringMatching(/^[ -]\d\.\d{12}[DEde][+-][0-2]\d$/);
  const property = fc.property(field, fc.nat(25), fc.constantFrom(..." +-./:0E\0\x7f"), (text, at, character) => {
    const changed = [...text].map((own, index) => (index === at ? character : own)).join("");
    return Object.is(real(changed), real(` ${changed}`)) && !Number.isNaN(real(text));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 5000 }));
});

t.test("anything else is NaN", async (t) => {
  for (const text of ["", "  ", "-", ".", "1.2.3", "1 2", "1E", "1E+", "0x10", "1D999", "NaN", "***"]) {
    t.strictSame(real(text), Number.NaN, text);
  }
});

t.test("every day has the time that Date gives it", async (t) => {
  const days = Array.from({ length: 220 * 365 }, (_, day) => new Date(Date.UTC(1980, 0, 6 + day, 23, 59)));
  const isRight = (date, day) => time(date.toISOString().replace(/[-T:Z]/g, " "), 4) === (day + 1) * 86400 - 60;
  t.ok(days.every(isRight));
});

t.test("two-digit years run from 1980 to 2079", async (t) => {
  t.equal(time("80  1  6  0  0  0.5", 2), 0.5);
  t.equal(time(" 8 05 27 23 59 30.0", 2), calendarSeconds(2008, 5, 27, 23, 59, 30));
  for (const text of ["2021 13 01 00 00 00", "2021 01 01 00 00   ", "0000 01 01 00 00 00"]) {
    t.strictSame(time(text, 4), Number.NaN, text);
  }
});

t.test("small text files in any usual encoding", async (t) => {
  const text = "name,x\nTromsø,1\n";
  const forms = [text, `\uFEFF${text}`].flatMap((form) => [
    Buffer.from(form),
    Buffer.from(form, "utf16le"),
    Buffer.from(form, "utf16le").swap16(),
  ]);
  for (const bytes of [...forms, Buffer.from(text, "latin1")]) t.equal(decodeText(bytes), text);
});

t.test("lines in mixed encodings are read rightly, or refused by their number", async (t) => {
  const mixed = (line) => Buffer.concat([Buffer.from("Zürich\n"), Buffer.from(line, "latin1")]);
  t.equal(decodeSmallText(mixed("Tromsø"), "list"), "Zürich\nTromsø");
  // Plzeň and Łódź in Windows-1250, Омск in Windows-1251, and UTF-8 with a stray byte.
  for (const line of ["Plze\xf2", "\xa3\xf3d\x9f", "\xce\xec\xf1\xea", "Z\xc3\xbcrich \xeb"]) {
    t.throws(() => decodeSmallText(mixed(line), "list"), /list, line 2: .*unknown encoding/);
  }
});
