// The rows of the table of settings that only `network` uses.

import { DEFAULT_GRID } from "../model/voxels.js";
import { NETWORK_RECORD_TYPES } from "../records/records.js";
import type { Definition } from "./definition.js";
import * as value from "./values.js";

export const NETWORK_TABLE = {
  base: {
    key: "network.base",
    flag: "--base <NAME>",
    read: value.name,
    help: "the station that differences refer to; by default the most central",
    example: "DELF",
  },
  networkRecords: {
    key: "network.records",
    flag: "--records <A,B>",
    read: value.listOf(value.oneOf(NETWORK_RECORD_TYPES)),
    help: `the record types to write: ${NETWORK_RECORD_TYPES.join(", ")}`,
    fallback: ["dd", "position"],
  },
  hubName: {
    key: "network.name",
    flag: "--name <NAME>",
    read: value.name,
    help: "a live hub's name in its MQTT status topic; by default hub-BASE",
    example: "north",
  },
  waitS: {
    key: "network.wait",
    flag: "--wait <SECONDS>",
    read: value.duration(0, 600),
    help: "the longest that an epoch waits for a late live station",
    fallback: 5,
  },
  tomography: {
    key: "network.tomography",
    flag: "--no-tomography",
    read: value.toggle,
    help: "image the ionosphere, for maps and to help fixes and corrections",
    fallback: true,
  },
  spatialPrediction: {
    key: "network.prediction",
    flag: "--no-prediction",
    read: value.toggle,
    help: "predict a rising satellite's delays from the fixed ones",
    fallback: true,
  },
  ionex: {
    key: "network.ionex",
    flag: "--ionex <FILE>",
    read: value.path,
    help: "also write maps of vertical TEC as IONEX; {date} in the name gives a file a day",
    example: "maps/{date}.ionex",
  },
  mapIntervalS: {
    key: "network.map_interval",
    flag: "--map-interval <DURATION>",
    read: value.mapInterval,
    help: "the time between maps",
    fallback: "10m",
  },
  voxelsDeg: {
    key: "network.voxels",
    flag: "--voxels <LAT,LON>",
    read: value.voxelSize,
    help: "the size of the tomography's voxels, in degrees",
    fallback: [DEFAULT_GRID.latitudeDeg, DEFAULT_GRID.longitudeDeg],
  },
  layersKm: {
    key: "network.layers",
    flag: "--layers <KM,KM,KM>",
    read: value.layers,
    help: "the bottom, middle and top of the tomography's two layers",
    fallback: DEFAULT_GRID.heightsKm,
  },
} satisfies Record<string, Definition>;
