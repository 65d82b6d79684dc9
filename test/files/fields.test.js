import fc from "fast-check";
import t from "tap";
import { readReal, readScientific, readTime } from "../../dist/files/fields.js";
import { decodeText } from "../../dist/files/text.js";
import { calendarSeconds } from "../../dist/model/time.js";

const real = (text) => readReal(Buffer.from(`9${text}9`), 1, text.length + 1);
const time = (text, yearDigits) => readTime(Buffer.from(text), 0, yearDigits, text.length);

t.test("a real is the very double that Number() gives", async (t) => {
  const size = fc.tuple(fc.double({ min: -10, max: 10, noNaN: true }), fc.integer({ min: -40, max: 40 }));
  const property = fc.property(size, fc.integer({ min: 0, max: 18 }), ([mantissa, exponent], digits) => {
    const texts = [(mantissa * 10 ** exponent).toExponential(digits), (mantissa * 1e7).toFixed(digits)];
    return texts.every((text) => Object.is(real(` ${text.replace("e", "D")} `), Number(text)));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 20000 }));
  t.strictSame(["-.25d-03", "+5.", ".5E2"].map(real), [-0.00025, 5, 50]);
});

t.test("the quick way for navigation records agrees with the general one", async (t) => {
  const usual = fc.stringMatching(/^[ -]\d\.\d{12}[DEde][+-][0-4]\d$/);
  const change = fc.tuple(fc.nat(30), fc.constantFrom(..." .-+5Ex"));
  const property = fc.property(usual, change, (text, [at, character]) => {
    const changed = (text.slice(0, at) + character + text.slice(at + 1)).slice(0, 19);
    return Object.is(readScientific(Buffer.from(changed), 0), real(changed));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 5000 }));
});

t.test("anything else is NaN", async (t) => {
  for (const text of ["", "  ", "-", ".", "1.2.3", "1 2", "1E", "1E+", "0x10", "1D999", "NaN", "***"]) {
    t.strictSame(real(text), Number.NaN, text);
  }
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
