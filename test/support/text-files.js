// Builders of RINEX, Hatanaka, SP3 and bias files, written from the formats' column tables.

export const headerLine = (content, label) => content.padEnd(60) + label;
const joined = (lines) => `${lines.join("\n")}\n`;
const columns = (width, ...values) => values.map((value) => String(value).padStart(width)).join("");
const fixed = (width, decimals, ...values) => columns(width, ...values.map((value) => value.toFixed(decimals)));

function inGroups(items, size) {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, at) => items.slice(at * size, (at + 1) * size));
}

export const MARKER_M = [3924687.702, 301132.766, 5001910.775];
const TYPES = { 2: ["C1", "L1", "S1", "P2", "L2", "S2"], 3: { G: ["C1C", "L1C", "S1C", "C2W", "L2W", "S2W"] } };

/** Epochs 30 s apart on 2021-01-01, each `{second, satellites: {G01: [value or [value, lli], ...]}}`. */
export function sampleEpochs(count, names = ["G01", "G07", "G32"]) {
  return Array.from({ length: count }, (_, index) => {
    const observe = (name) => {
      const rangeM = 2.1e7 + Number(name.slice(1)) * 1e5 + 9000 * index + 1.7 * index ** 2;
      const values = [rangeM + 2, (rangeM - 2) / 0.190293673, 45, rangeM + 3.3, (rangeM - 3.3) / 0.244210213, 38.25];
      return [name, values.map((value) => Number(value.toFixed(3)))];
    };
    return { second: 30 * index, satellites: Object.fromEntries(names.map(observe)) };
  });
}

function typeLines(version, types) {
  const lines = (lead, list, size, width, label) =>
    inGroups(list, size).map((group, at) => headerLine((at ? "      " : lead) + columns(width, ...group), label));
  if (version < 3) return lines(columns(6, types.length), types, 9, 6, "# / TYPES OF OBSERV");
  return Object.entries(types).flatMap(([letter, list]) =>
    lines(letter + columns(5, list.length), list, 13, 4, "SYS / # / OBS TYPES"),
  );
}

function observationHeader({ version, system = "M", types, marker = "TEST", position = MARKER_M, header = [] }) {
  return [
    headerLine(`${fixed(9, 2, version)}           OBSERVATION DATA    ${system}`, "RINEX VERSION / TYPE"),
    headerLine(marker, "MARKER NAME"),
    headerLine(fixed(14, 4, ...position), "APPROX POSITION XYZ"),
    ...typeLines(version, types ?? TYPES[version < 3 ? 2 : 3]),
    ...header,
    headerLine("", "END OF HEADER"),
  ];
}

/** An epoch with `lines` is an event. */
function epochLine(version, { second, flag = 0, satellites, lines }) {
  const clock = columns(3, 1, 1, Math.floor(second / 3600), Math.floor(second / 60) % 60) + fixed(11, 7, second % 60);
  const time = second === undefined ? "" : (version < 3 ? " 21" : " 2021") + clock;
  const lead = version < 3 ? time.padEnd(26) : `>${time}`.padEnd(29);
  return lead + columns(3, flag, (lines ?? Object.keys(satellites)).length);
}

function field(observation) {
  const [value, lli = " "] = [observation].flat();
  return value === undefined ? " ".repeat(16) : `${fixed(14, 3, value)}${lli} `;
}

function plainEpoch(version, epoch) {
  if (epoch.lines) return [epochLine(version, epoch), ...epoch.lines];
  const records = Object.entries(epoch.satellites).map(([name, observations]) => [name, observations.map(field)]);
  if (version >= 3) return [epochLine(version, epoch), ...records.map(([name, fields]) => name + fields.join(""))];
  const lists = inGroups(Object.keys(epoch.satellites), 12);
  return [
    ...lists.map((names, at) => (at ? " ".repeat(32) : epochLine(version, epoch)) + names.join("")),
    ...records.flatMap(([, fields]) => inGroups(fields, 5).map((group) => group.join(""))),
  ];
}

function textChanges(before, after) {
  const width = Math.max(before.length, after.length);
  const change = (now, at) => (now === (before[at] ?? " ") ? " " : now.replace(" ", "&"));
  return [...after.padEnd(width)].map(change).join("").trimEnd();
}

/** Third differences, started anew after each gap. */
function compactRecord(observations, before, version) {
  const pairs = observations.map((observation) => [observation].flat());
  const series = pairs.map(([value], type) => {
    if (value === undefined) return undefined;
    const terms = [Math.round(value * 1000)];
    for (const term of (before?.series[type] ?? []).slice(0, 3)) terms.push(terms.at(-1) - term);
    return terms;
  });
  const fields = series.map((terms) => (terms?.length === 1 ? `3&${terms[0]}` : (terms?.at(-1) ?? "")));
  const flags = pairs.map(([, lli = " "]) => `${lli} `).join("");
  const known = [...(before?.flags ?? "")].map((flag, at) => (version < 3 && !series[at >> 1] ? " " : flag)).join("");
  return { series, flags, line: `${fields.join(" ")} ${textChanges(known, flags)}`.trimEnd() };
}

/** An epoch with `restart` is written in full. */
function compactEpochs(version, epochs) {
  const inFull = (line) => (version < 3 ? `&${line.slice(1)}` : line);
  let previous;
  return epochs.flatMap((epoch) => {
    const before = epoch.restart ? undefined : previous;
    previous = undefined;
    if (epoch.lines) return [inFull(epochLine(version, epoch)), ...epoch.lines];
    const names = Object.keys(epoch.satellites);
    const line = epochLine(version, epoch).padEnd(version < 3 ? 32 : 41) + names.join("");
    const records = names.map((name) => compactRecord(epoch.satellites[name], before?.records.get(name), version));
    previous = { line, records: new Map(names.map((name, at) => [name, records[at]])) };
    return [before ? textChanges(before.line, line) : inFull(line), "", ...records.map((record) => record.line)];
  });
}

export function observationFile({ version = 3.04, compact = false, epochs = sampleEpochs(5), ...header } = {}) {
  const lines = observationHeader({ version, ...header });
  if (!compact) return joined([...lines, ...epochs.flatMap((epoch) => plainEpoch(version, epoch))]);
  return joined([
    headerLine(`${version < 3 ? "1.0" : "3.0"}                 COMPACT RINEX FORMAT`, "CRINEX VERS   / TYPE"),
    headerLine("tests", "CRINEX PROG / DATE"),
    ...lines,
    ...compactEpochs(version, epochs),
  ]);
}

/** A record's numbers after its time, for 2021-01-01 02:00, which is second 439,200 of week 2138. */
// biome-ignore format: a row is a line of the record
export const KEPLER_NUMBERS = [
  7.8e-4, -5.9e-12, 0,
  52, -73.6, 4.3e-9, 2.89e-2,
  -3.8e-6, 1.02e-2, 1.1e-6, 5153.69,
  439200, -2e-8, -0.81, 1.6e-7,
  0.983, 367.4, 0.822, -8.4e-9,
  -3e-10, 1, 2138, 0,
  2, 0, 5.1e-9, 52,
  432018, 4,
];
// biome-ignore format: a row is a line of the record
export const GLONASS_NUMBERS = [
  7.3e-5, 9.1e-13, 438300,
  -1488.8, -2.196, 3.7e-9, 0,
  12928.8, -2.049, 0, -4,
  21931.7, 1.06, -9.3e-10, 3,
];

const scientific = (value) =>
  value
    .toExponential(12)
    .replace(/e([-+])(\d)$/, "e$10$2")
    .toUpperCase()
    .padStart(19);

export function navigationRecord(name, numbers, { version = 3, time = "2021 01 01 02 00 00" } = {}) {
  const start = version < 3 ? `${name.slice(1)} ${time.slice(2)}.0` : `${name} ${time}`;
  const rest = inGroups(numbers.slice(3), 4).map(
    (group) => (version < 3 ? "   " : "    ") + group.map(scientific).join(""),
  );
  return [start + numbers.slice(0, 3).map(scientific).join(""), ...rest];
}

export function navigationFile(records, { version = 3.04, type = "N: GNSS NAV DATA", header = [] } = {}) {
  const first = headerLine(`${fixed(9, 2, version)}           ${type}`, "RINEX VERSION / TYPE");
  return joined([first, ...header, headerLine("", "END OF HEADER"), ...records.flat()]);
}

/** Each epoch is `{G01: [x km, y km, z km, clock µs]}`; they are 15 minutes apart on 2021-01-01. */
export function sp3File(epochs, timeSystem = "GPS") {
  return joined([
    `#dP2021  1  1  0  0  0.00000000 ${columns(7, epochs.length)} ORBIT IGb14 FIT TEST`,
    "## 2138 432000.00000000   900.00000000 59215 0.0000000000000",
    `%c M  cc ${timeSystem} ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc`,
    "%c cc cc ccc ccc cccc cccc cccc cccc ccccc ccccc ccccc ccccc",
    "/* a comment",
    ...epochs.flatMap((satellites, index) => [
      `*  2021  1  1${columns(3, index >> 2, 15 * (index & 3))}  0.00000000`,
      ...Object.entries(satellites).map(([name, numbers]) => `P${name}${fixed(14, 6, ...numbers)}`),
    ]),
    "EOF",
  ]);
}

export const SINEX_FILE = joined([
  "%=BIA 1.00 TST 2021:002:00000 TST 2021:001:00000 2021:002:00000 R 00000007",
  "+BIAS/SOLUTION",
  "*BIAS SVN_ PRN STATION__ OBS1 OBS2 BIAS_START____ BIAS_END______ UNIT __ESTIMATED_VALUE____ _STD_DEV___",
  " DSB  G063 G01           C1C  C2W  2021:001:00000 2021:002:00000 ns                 -7.5000      0.0100",
  " DSB  G    G   test00NLD C1C  C2W  2021:001:00000 2021:001:86399 ns   1.234567890123456E+01 2.500000E-01",
  " DSB  E    E   TEST      C1   C5   21:001:00000 21:002:00000 ns                  3.0000      0.0000",
  " DSB  R730 R01 TEST      C1P  C2P  2021:001:00000 0000:000:00000 ns                  4.0000      0.1000",
  " OSB  E219 E36           C5Q       2021:001:00000 2021:002:00000 ns                  9.2500      0.0050",
  " OSB  E219 E36           L5Q       2021:001:00000 2021:002:00000 ns                  0.3000      0.0050",
  " ISB  G    G   TEST      C1W  C2W  2021:001:00000 2021:001:86399 ns   0.000000000000000E+00 0.000000E+00",
  "-BIAS/SOLUTION",
  "%=ENDBIA",
]);

export const DCB_FILE = joined([
  "CODE'S MONTHLY GNSS P1-P2 DCB SOLUTION, YEAR 2021, MONTH 01      04-FEB-21 06:00",
  "-".repeat(80),
  "",
  "DIFFERENTIAL (P1-P2) CODE BIASES FOR SATELLITES AND RECEIVERS:",
  "",
  "PRN / STATION NAME        VALUE (NS)  RMS (NS)",
  "***   ****************    *****.***   *****.***",
  "G01                          -7.500       0.010",
  "R02                          -1.250       0.020",
  "G     TEST 12345M001         11.125       0.050",
  "",
]);

export const IONEX_FILE = joined([
  headerLine("     1.0            IONOSPHERE MAPS     GNSS", "IONEX VERSION / TYPE"),
  headerLine(columns(6, 2021, 1, 1, 0, 0, 0), "EPOCH OF FIRST MAP"),
  headerLine(columns(6, 2021, 1, 2, 0, 0, 0), "EPOCH OF LAST MAP"),
  headerLine("    01    -7.500     0.010", "PRN / BIAS / RMS"),
  headerLine("   R02    -1.250     0.020", "PRN / BIAS / RMS"),
  headerLine("   G  test 12345M001          11.125     0.050", "STATION / BIAS / RMS"),
  headerLine("Reference observables for TEST 12345M001 (G): C1C-C2W", "COMMENT"),
  headerLine("", "END OF HEADER"),
]);
