// The topics of docs/mqtt.md.

const LONGEST_LEVEL = 128;

/** A name as one level of a topic: no separator, no wildcard, nothing that MQTT 5.0 section 1.5.4 lets a broker refuse. */
function level(name: string): string {
  return name.slice(0, LONGEST_LEVEL).replace(/[/+#\p{Cc}\p{Cs}\p{Noncharacter_Code_Point}]/gu, "_") || "_";
}

export function stationTopic(prefix: string, station: string, leaf: string): string {
  return `${prefix}/${level(station)}/${leaf}`;
}

/** Where the orbits that go with a `raw` topic are retained. */
export function orbitsTopic(rawTopic: string): string {
  return `${rawTopic}/orbits`;
}
