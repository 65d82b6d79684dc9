// InfluxDB's line protocol: the record's type is the measurement, what identifies it is tags, and time is in ns.
import { printable } from "../../text/printable.js";
import type { Syntax } from "./template.js";

const tagText = (value: string): string => printable(value).replace(/[\\,= ]/g, "\\$&");
const fieldText = (value: string): string => `"${printable(value).replace(/[\\"]/g, "\\$&")}"`;

/** The first field that is no tag must never be optional: the space comes before it. */
export const INFLUX_LINES: Syntax = ({ type, fields }) => {
  const tags = ["station", ...Object.keys(fields).filter((name) => fields[name].tag)];
  const values = Object.keys(fields).filter((name) => !fields[name].tag);
  return [
    type,
    ...tags.map((name) => ({ name, before: `,${name}=`, absent: "", quote: tagText })),
    ...values.map((name, index) => ({ name, before: `${index ? "," : " "}${name}=`, absent: "", quote: fieldText })),
    { name: "time", before: " ", absent: "", quote: (time) => `${Date.parse(time)}000000` },
    "\n",
  ];
};
