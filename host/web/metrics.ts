// A station's status for Prometheus. What is not known has no sample.
import { Counter, Gauge, Registry } from "prom-client";
import { ANTENNA_STATES, JAMMING_STATES, SPOOFING_STATES } from "../model/health.js";
import { ALERT_KINDS } from "../outputs/plot/alerts.js";
import type { StationStatus } from "../records/status.js";

type Sample = readonly [labels: Record<string, string>, value: number | boolean | undefined];
type Metric = readonly [name: string, help: string, samples: Sample[1] | Sample[]];

/** A sample for each state, of which the present one is 1. */
function states(all: readonly string[], present: string | undefined): Sample[] {
  return present === undefined ? [] : all.map((state) => [{ state }, state === present]);
}

function metricsOf(status: StationStatus): Metric[] {
  const { station, software, receiver, zenith, broker, disk, health, satellites } = status;
  const rotis = satellites.flatMap(({ roti }) => roti ?? []);
  const levelOf = (kind: string): number =>
    Math.max(
      0,
      ...status.alerts.filter((alert) => alert.kind === kind).map(({ level }) => (level === "severe" ? 2 : 1)),
    );
  // biome-ignore format: a table
  return [
    ["healthy", "1 while calibrated TEC flows at about the usual amount.", status.healthy],
    ["info", "The station's name, its software and its receiver.", [[{ station, version: software, receiver: receiver.model ?? "" }, 1]]],
    ["uptime_seconds", "Time since the station started.", status.uptimeS],
    ["warnings", "Things that need attention although records flow.", status.warnings.length],
    ["satellites", "Satellites that give TEC.", status.sats],
    ["calibrated_satellites", "Satellites that give calibrated TEC.", status.calibratedSats],
    ["zenith_tecu", "Vertical TEC above the station.", zenith?.vtec],
    ["zenith_sigma_tecu", "Its standard deviation.", zenith?.sigma],
    ["highest_roti", "The highest ROTI among the satellites, in TECU/min.", rotis.length > 0 ? Math.max(...rotis) : undefined],
    ["alert_level", "0 without an alert, 1 for a moderate one and 2 for a severe one.", ALERT_KINDS.map((kind) => [{ kind }, levelOf(kind)])],
    ["data_age_seconds", "Time since the last epoch that gave TEC.", receiver.dataAgeS],
    ["receiver_connected", "1 while the link to the receiver is open.", receiver.connected],
    ["receiver_bytes_total", "Bytes from the receiver.", receiver.bytes],
    ["receiver_skipped_bytes_total", "Bytes that were in no valid frame.", receiver.skippedBytes],
    ["epochs_total", "Epochs of measurements.", receiver.epochs],
    ["epochs_received_ratio", "The share of the expected epochs that came.", health.epochShare],
    ["receiver_temperature_celsius", "The receiver's temperature.", health.receiverTemperature],
    ["board_temperature_celsius", "The computer's temperature.", health.boardTemperature],
    ["under_voltage", "The state of a Pi's supply.", states(["no", "earlier", "now"], health.underVoltage)],
    ["antenna", "The antenna's state.", states(ANTENNA_STATES, health.antenna)],
    ["jamming", "The receiver's verdict on jamming.", states(JAMMING_STATES, health.jamming)],
    ["spoofing", "The receiver's verdict on spoofing.", states(SPOOFING_STATES, health.spoofing)],
    ["broker_connected", "1 while the broker is connected.", broker?.connected],
    ["broker_backlog_bytes", "What waits in the spool.", broker?.backlogBytes],
    ["broker_dropped_records_total", "Records that the spool had no room for.", broker?.droppedRecords],
    ["disk_free_bytes", "Free space in the state folder.", disk.freeBytes],
  ];
}

export async function metricsText(status: StationStatus): Promise<{ type: string; text: string }> {
  const registry = new Registry();
  for (const [name, help, given] of metricsOf(status)) {
    const all: Sample[] = Array.isArray(given) ? given : [[{}, given]];
    const samples = all.filter(([, value]) => value !== undefined);
    if (samples.length === 0) continue;
    const options = { name: `tecsonde_${name}`, help, labelNames: Object.keys(samples[0][0]), registers: [registry] };
    const metric = name.endsWith("_total") ? new Counter(options) : new Gauge(options);
    for (const [labels, value] of samples) metric.inc(labels, Number(value));
  }
  return { type: registry.contentType, text: await registry.metrics() };
}
