// What a file is, by its first bytes.
import { COLOUR_CODE, decodeText } from "./text.js";

const DESCRIPTIONS = {
  capture: "a receiver capture (or nothing that tecsonde knows)",
  observations: "a RINEX observation file",
  navigation: "a RINEX navigation file",
  sp3: "an SP3 orbit file",
  biases: "a Bias-SINEX file",
  dcb: "a .DCB bias file",
  ionex: "an IONEX map file",
  headless: "a piece of RINEX without its header",
  doris: "a RINEX file of DORIS measurements",
  meteorological: "a meteorological RINEX file",
  clocks: "a RINEX clock file",
  antennas: "an ANTEX antenna file",
  solution: "a SINEX solution file",
  records: "a file of tecsonde's own records",
  stations: "a list of stations",
  html: "a web page",
  pointer: "a Git LFS pointer",
  tar: "a tar archive",
  xz: "packed with xz",
  zstd: "packed with Zstandard",
  "7z": "a 7-Zip archive",
  rar: "a RAR archive",
  document: "a PDF document or an image",
  empty: "empty",
} as const;

export type Kind = keyof typeof DESCRIPTIONS;

const GIVE_OBSERVATIONS = "give a receiver's capture or a RINEX observation file";
const ORBIT_ADVICE = "it holds orbits, not measurements: give it with --nav, beside the observations";
const BIAS_ADVICE = "give it with --bias, beside the observations";

const ADVICE: Record<Kind, string> = {
  capture: "check that this is the file you meant",
  observations: "give it to replay as a FILE argument",
  navigation: ORBIT_ADVICE,
  sp3: ORBIT_ADVICE,
  biases: BIAS_ADVICE,
  dcb: BIAS_ADVICE,
  ionex: "the biases in its header can be given with --bias, beside the observations",
  headless: "only the header says what the columns are: put it back, or give the whole file",
  doris: `DORIS is not GNSS: ${GIVE_OBSERVATIONS}`,
  meteorological: `it holds weather readings: ${GIVE_OBSERVATIONS}`,
  clocks: "it holds neither measurements nor orbits, and TEC needs no precise clocks",
  antennas: "TEC needs no antenna calibration",
  solution: "it holds neither measurements, orbits nor code biases",
  records: "draw it with `tecsonde plot`",
  stations: "give it to `tecsonde network`",
  html: "the download probably ended at a login or error page: download the file again",
  pointer: "fetch the file itself with `git lfs pull`",
  tar: "unpack it with `tar -xf` and give the files inside",
  xz: "unpack it with `xz -d`, or pipe `xz -dc` into `-`",
  zstd: "unpack it with `zstd -d`, or pipe `zstd -dc` into `-`",
  "7z": "unpack it with `7z x` and give the files inside",
  rar: "unpack it with `unrar x` and give the files inside",
  document: "check that this is the file you meant",
  empty: "check the logger or the download that wrote it",
};

/** Whether some command or option reads this kind of text. */
export function isDataKind(kind: Kind): boolean {
  return ["observations", "navigation", "sp3", "biases", "dcb", "ionex"].includes(kind);
}

export function isBiasKind(kind: Kind): boolean {
  return kind === "biases" || kind === "dcb" || kind === "ionex";
}

/** Completes "the file is ...". */
export function describeKind(kind: Kind): string {
  return DESCRIPTIONS[kind];
}

/** Says what a file is and what to do with it, to a user who gave it in place of `wanted`, such as "orbits". */
export function wrongKindMessage(file: { name: string; kind: Kind }, wanted: string): string {
  const contrast = file.kind === "empty" ? "" : `, not ${wanted}`;
  return `${file.name} is ${DESCRIPTIONS[file.kind]}${contrast}; ${ADVICE[file.kind]}`;
}

const BINARY_SIGNATURES: [RegExp, Kind][] = [
  [/^\xFD7zXZ/, "xz"],
  [/^\x28\xB5\x2F\xFD/, "zstd"],
  [/^7z\xBC\xAF/, "7z"],
  [/^Rar!/, "rar"],
  [/^.{257}ustar/s, "tar"],
  [/^(?:%PDF-|\x89PNG|\xFF\xD8\xFF[\xE0\xE1])/, "document"],
];

const TEXT_SIGNATURES: [RegExp, Kind][] = [
  [/^.*CRINEX VERS/, "observations"],
  [/^.*IONEX VERSION/, "ionex"],
  [/^.*ANTEX VERSION/, "antennas"],
  [/^#[a-d ][PV ]\d{4} /, "sp3"],
  [/^%=BIA/, "biases"],
  [/^.*(?:\bDCB\b|CODE BIAS).*[\r\n]+-{20}/, "dcb"],
  [/^(?:> \d{4}| [ \d]\d)(?: [ \d]\d){5}\.\d{7} {2}[01] /m, "headless"],
  [/^%=(?:SNX|TRO)/, "solution"],
  [/^<(?:!doctype|html|head|body|\?xml|svg)/i, "html"],
  [/^version https:\/\/git-lfs/, "pointer"],
  [/^(?:\[?\{\s*"type":\s*"|type,station,|(?:tec|zenith|arc|event|dd|correction|position|map),\w+=)/, "records"],
  [/^"?name"?[,;\t] *"?x"?[,;\t]/i, "stations"],
];

const RINEX_TYPES: Record<string, Kind> = { O: "observations", M: "meteorological", C: "clocks" };

function headText(head: Uint8Array): string {
  return decodeText(head)
    .replace(/\xC2?\xA0|[\u2007\u202F]/g, " ")
    .replace(COLOUR_CODE, "")
    .trimStart();
}

export function kindOf(head: Uint8Array): Kind {
  const binary = Buffer.from(head).toString("latin1");
  for (const [signature, kind] of BINARY_SIGNATURES) if (signature.test(binary)) return kind;
  const text = headText(head);
  if (text === "") return "empty";
  // Mail and download scripts leave a few lines above the header.
  const type = /^ *\d(?:\.\d+)? +([A-Z])(.*)RINEX VERSION/im.exec(text);
  if (type && /^.{19}D|DORIS/.test(type[2])) return "doris";
  if (type) return /NAV/i.test(type[1] + type[2]) ? "navigation" : (RINEX_TYPES[type[1].toUpperCase()] ?? "navigation");
  return TEXT_SIGNATURES.find(([signature]) => signature.test(text))?.[1] ?? "capture";
}

const VERSIONS: [RegExp, string][] = [
  [/^ *(\d[\d.]*) .*RINEX VERSION/m, "RINEX "],
  [/^(\d)\.0 .*CRINEX VERS /, "Hatanaka "],
  [/^(\d[\d.]*) .*IONEX VERSION/, "IONEX "],
  [/^#([a-d])[PV]/, "SP3-"],
  [/^%=BIA (\d[\d.]*)/, "version "],
];

export function formatOf(head: Uint8Array): string | undefined {
  const text = headText(head);
  const names = VERSIONS.flatMap(([pattern, name]) => pattern.exec(text)?.[1].replace(/^/, name) ?? []);
  return names.join(", ") || undefined;
}
