import { readFileSync } from "node:fs";
import { join } from "node:path";
import t from "tap";
import { csvHeader } from "../../dist/host/outputs/lines/csv.js";
import { TABLES } from "../../dist/host/records/records.js";
import { ROOT } from "../support/environment.js";

const DIFFERENCE = "base,sat,refSat,signals,fix,wideLane,n1,n2,ddTec,sigma,residual,el";
const RELEASED_COLUMNS = {
  tec: "sat,signals,arc,codeTec,phaseTec,levelledTec,stec,sigma,tripleTec,vtec,ippLat,ippLon,el,az,cn0,roti,cal",
  zenith: "vtec,sigma,gradientNorth,gradientEast,sats,klobucharVtec",
  arc: "sat,signals,arc,start,end,reason,epochs,repairs,n1,n2,thirdSignal,extraWideLane,wideLane,fixedN1,fixedN2,fixedN3,mp1,mp2,mp1Filtered,mp2Filtered",
  event: "kind,message",
  dd: DIFFERENCE,
  correction: DIFFERENCE,
  position: "x,y,z,sigma,fix,sats",
  map: "kind,lat,lon,cell,vtec,sigma,sat",
};

const namesIn = (text) => [...text.matchAll(/`(\w+)`/g)].map(([, name]) => name);

t.test("docs/records.md has each type's fields and no others", async (t) => {
  const sections = readFileSync(join(ROOT, "docs/records.md"), "utf8").split(/^## /m);
  for (const { type, fields } of Object.values(TABLES)) {
    const section = sections.find((text) => namesIn(text.split("\n")[0]).includes(type)) ?? "";
    const rows = /^\| Field .*\n(?:\|.*\n)+/m.exec(section)?.[0].split("\n") ?? [];
    t.same(rows.flatMap((row) => namesIn(row.split("|")[1] ?? "")).sort(), Object.keys(fields).sort(), type);
  }
});

t.test("released CSV columns keep their places", async (t) => {
  for (const [type, columns] of Object.entries(RELEASED_COLUMNS))
    t.match(csvHeader(TABLES[type]), new RegExp(`^type,station,time,${columns}[,\n]`));
});

t.test("every line of InfluxDB's protocol has its first field", async (t) => {
  for (const { type, fields } of Object.values(TABLES))
    t.notOk(Object.values(fields).find(({ tag }) => !tag).optional, type);
});
