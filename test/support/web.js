// A web server without a station: the test gives it its status and its batches.
import { ROW_STRIDE } from "../../dist/assembly/contract/layout.js";
import { parseSatellite } from "../../dist/host/model/names.js";
import { gpsTimeOf } from "../../dist/host/model/time.js";
import { TEC } from "../../dist/host/records/tables/tec.js";
import { startWeb } from "../../dist/host/web/server.js";
import { stamp } from "./figures.js";

export const MARKUP = '</script><img src=x onerror="document.title=1">&amp;';

/** `satellites` holds the numbers of `tec` records by the satellite's name. */
export function batchAt(seconds, satellites, others = []) {
  const entries = Object.entries(satellites);
  const values = new Float64Array(entries.length * ROW_STRIDE).fill(Number.NaN);
  for (const [row, [sat, fields]] of entries.entries()) {
    for (const [name, value] of Object.entries({ ...fields, sat: parseSatellite(sat) }))
      values[row * ROW_STRIDE + TEC.fields[name].columns[0]] = value;
  }
  const { station, time } = stamp(seconds);
  return { gpsTime: gpsTimeOf(new Date(time)), time, station, tec: { values, count: entries.length }, others };
}

export function healthyStatus() {
  return {
    ...stamp(600),
    healthy: true,
    warnings: [],
    uptimeS: 600,
    software: "1.2.3",
    sats: 2,
    calibratedSats: 2,
    alerts: [],
    health: { epochShare: 1, antenna: "ok", boardTemperature: 51.5 },
    receiver: {
      connected: true,
      model: "ZED-F9P",
      rateHz: 10,
      bytes: 9000,
      skippedBytes: 0,
      epochs: 600,
      dataAgeS: 0.1,
    },
    zenith: { vtec: 23.45, sigma: 1.5 },
    broker: { url: "mqtt://127.0.0.1", connected: true, backlogBytes: 0, droppedRecords: 0 },
    disk: { archiving: true, freeBytes: 1e9 },
    satellites: [{ sat: "G01", roti: 0.25 }],
    events: [],
  };
}

export async function serveStatus(t, status = healthyStatus(), port = 0) {
  const web = await startWeb({ host: "127.0.0.1", port, status: () => status });
  t.teardown(() => web.close());
  return Object.assign(web, { status, port: Number(new URL(web.url).port) });
}
