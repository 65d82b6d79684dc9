// Every setting, once. Flags, variables, keys, validation, help and docs/configuration.md all come from this table.

import { STATION_RECORD_TYPES } from "../records/records.js";
import { parseAddress } from "../sources/address.js";
import { ALERTS_TABLE } from "./alerts-table.js";
import type { Definition } from "./definition.js";
import { NETWORK_TABLE } from "./network-table.js";
import * as value from "./values.js";

const source: value.Reader<string> = (given) => {
  const address = value.secret(given).trim();
  parseAddress(address);
  return address;
};

export const TABLE = {
  station: {
    key: "station",
    flag: "--station <NAME>",
    read: value.name,
    help: "the station's name; by default the input's marker name, else the file's or host's name",
    example: "roof",
  },
  state: {
    key: "state",
    flag: "--state <DIR>",
    read: value.path,
    help: "the folder for calibration, orbits, spool, archive and the status socket",
    example: "/var/lib/tecsonde",
  },
  position: {
    key: "position",
    flag: "--position <LAT,LON,HEIGHT>",
    read: value.position,
    help: "the antenna's position, in place of the receiver's or the header's",
    example: [52.0, 4.4, 75],
  },
  /** Noon of the day, in GPS seconds. */
  near: {
    key: "date",
    flag: "--date <YYYY-MM-DD>",
    read: value.day,
    help: "a day near the start, for RTCM that carries no date",
    example: "2024-01-10",
  },
  nav: {
    key: "nav",
    flag: "--nav <FILE>...",
    read: value.paths,
    help: "orbits, as RINEX navigation or SP3",
    fallback: [],
    example: ["orbits.rnx"],
  },
  bias: {
    key: "bias",
    flag: "--bias <FILE>...",
    read: value.paths,
    help: "published code biases, as Bias-SINEX, CODE .DCB or an IONEX header",
    fallback: [],
    example: ["biases.bsx"],
  },
  maskDeg: {
    key: "mask",
    flag: "--mask <DEGREES>",
    read: value.between(0, 90, "an elevation in degrees"),
    help: "the lowest elevation reported",
    fallback: 10,
  },
  /** 0 reports every epoch. */
  intervalS: {
    key: "interval",
    flag: "--interval <SECONDS>",
    read: value.duration(0, 86400),
    help: "report only the epochs at multiples of this in GPS time; 0 reports all",
    fallback: 0,
  },
  records: {
    key: "records",
    flag: "--records <A,B>",
    read: value.listOf(value.oneOf(STATION_RECORD_TYPES)),
    help: `the record types to write: ${STATION_RECORD_TYPES.join(", ")}`,
    fallback: ["tec", "zenith"],
  },
  format: {
    key: "format",
    flag: "--format <FORMAT>",
    read: value.oneOf(["json", "csv", "influx", "parquet", "cmn", "ismr"]),
    help: "json, csv, influx, parquet, cmn or ismr; a table holds the first of the record types",
    fallback: "json",
  },
  nominalTime: {
    key: "nominal_time",
    flag: "--nominal-time",
    read: value.toggle,
    help: "stamp each record with its nominal epoch, not the receiver's time tag, so that stations join on time",
    fallback: false,
  },
  http: {
    key: "http",
    flag: "--http <[HOST:]PORT>",
    read: value.listenAddress,
    help: "serve a read-only page and Prometheus metrics, on loopback unless a host is given",
    example: "0.0.0.0:8080",
  },

  source: {
    key: "receiver.source",
    read: source,
    help: "a serial device, tcp://host:port or ntrip://user:password@host:port/mount; by default a known receiver on USB",
    example: "/dev/serial0",
  },
  make: {
    key: "receiver.make",
    flag: "--receiver <MAKE>",
    read: value.oneOf(["ublox", "septentrio"]),
    help: "the only make whose commands are tried, ublox or septentrio; by default it is found",
    example: "ublox",
  },
  baud: {
    key: "receiver.baud",
    flag: "--baud <N>",
    read: value.wholeBetween(1200, 4_000_000, "a baud rate"),
    help: "the serial speed; by default it is found",
    example: 115200,
  },
  configure: {
    key: "receiver.configure",
    flag: "--no-configure",
    read: value.toggle,
    help: "set a serial receiver's signals, messages and rate",
    fallback: true,
  },
  rateHz: {
    key: "receiver.rate",
    flag: "--rate <HZ>",
    read: value.rate,
    help: "the epochs a second that the receiver is set to send, from 1/30 to 25 on u-blox and 50 on Septentrio",
    fallback: 1,
  },
  sourceCa: {
    key: "receiver.ca",
    flag: "--source-ca <FILE>",
    read: value.path,
    help: "the certificate of a private CA for an ntrips:// caster, as PEM",
    example: "caster-ca.pem",
    isPem: true,
  },

  mqttUrl: {
    key: "mqtt.url",
    flag: "--mqtt <URL>",
    read: value.brokerUrl,
    help: "also publish to this broker: mqtt, mqtts, ws or wss",
    example: "mqtts://broker.example.org:8883",
  },
  mqttUsername: {
    key: "mqtt.username",
    flag: "--mqtt-username <NAME>",
    read: value.text,
    help: "the user name at the broker",
    example: "roof",
  },
  /** Also holds what the password file says. It has no flag, because every user can list a process's flags. */
  mqttPassword: {
    key: "mqtt.password",
    read: value.secret,
    help: "the password at the broker",
    example: "secret",
  },
  mqttPasswordFile: {
    key: "mqtt.password_file",
    flag: "--mqtt-password-file <FILE>",
    read: value.path,
    help: "a file whose first line is the password",
    example: "mqtt-password",
  },
  mqttCa: {
    key: "mqtt.ca",
    flag: "--mqtt-ca <FILE>",
    read: value.path,
    help: "the certificate of the broker's private CA, as PEM",
    example: "ca.pem",
    isPem: true,
  },
  mqttCert: {
    key: "mqtt.cert",
    flag: "--mqtt-cert <FILE>",
    read: value.path,
    help: "the client certificate, as PEM",
    example: "client.pem",
    isPem: true,
  },
  mqttKey: {
    key: "mqtt.key",
    flag: "--mqtt-key <FILE>",
    read: value.path,
    help: "the client certificate's private key, as PEM",
    example: "client.key",
    isPem: true,
  },
  mqttPrefix: {
    key: "mqtt.prefix",
    flag: "--mqtt-prefix <TOPIC>",
    read: value.topicPrefix,
    help: "what every topic starts with",
    fallback: "tecsonde",
  },
  mqttRaw: {
    key: "mqtt.raw",
    flag: "--mqtt-raw",
    read: value.toggle,
    help: "also publish the receiver's measurement and orbit frames, for a network",
    fallback: false,
  },
  spoolLimitBytes: {
    key: "mqtt.spool_limit",
    flag: "--spool-limit <SIZE>",
    read: value.size(10_000),
    help: "the most that waits on disk for the broker; past it the oldest goes",
    fallback: "1GB",
  },
  backlogRate: {
    key: "mqtt.backlog_rate",
    flag: "--backlog-rate <N>",
    read: value.wholeBetween(0, 100_000, "a number of messages a second"),
    help: "the most messages a second of a backlog or backfill; 0 sets no limit",
    fallback: 200,
  },

  archive: {
    key: "archive.enabled",
    flag: "--no-archive",
    read: value.toggle,
    help: "keep the raw bytes and the records in the state folder",
    fallback: true,
  },
  archiveRotationS: {
    key: "archive.rotation",
    flag: "--archive-rotation <DURATION>",
    read: value.duration(10, 86400),
    help: "how much GNSS time one archive file holds",
    fallback: "1h",
  },
  archiveMinFreeBytes: {
    key: "archive.min_free",
    flag: "--archive-min-free <SIZE>",
    read: value.size(0),
    help: "the oldest archive files go when the disk has less free than this",
    fallback: "500MB",
  },
  archiveFloorBytes: {
    key: "archive.floor",
    flag: "--archive-floor <SIZE>",
    read: value.size(0),
    help: "this much of the newest archive is never removed",
    fallback: "200MB",
  },
  archiveIntervalS: {
    key: "archive.interval",
    flag: "--archive-interval <SECONDS>",
    read: value.duration(0, 30),
    help: "thin the raw archive to one epoch in this time, except around alerts; 0 keeps every byte",
    fallback: 0,
  },
  archiveAlertMarginS: {
    key: "archive.alert_margin",
    flag: "--archive-alert-margin <DURATION>",
    read: value.duration(0, 3600),
    help: "how long before and after an alert a thinned archive keeps the full rate",
    fallback: "5m",
  },

  ...ALERTS_TABLE,
  ...NETWORK_TABLE,
} satisfies Record<string, Definition>;

type Table = typeof TABLE;
export type SettingName = keyof Table;

export type Settings = {
  [Name in SettingName]:
    | ReturnType<Table[Name]["read"]>
    | (Table[Name] extends { fallback: unknown } ? never : undefined);
};

export const DEFINITIONS = Object.entries(TABLE) as [SettingName, Definition][];

/** By the file's `[section]`. The keys above the first section come first, under "". */
export function definitionsBySection(): Map<string, typeof DEFINITIONS> {
  const sections = new Map<string, typeof DEFINITIONS>([["", []]]);
  for (const entry of DEFINITIONS) {
    const section = entry[1].key.split(".").at(-2) ?? "";
    sections.set(section, [...(sections.get(section) ?? []), entry]);
  }
  return sections;
}
