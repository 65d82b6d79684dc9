import { setDefaultAutoSelectFamilyAttemptTimeout } from "node:net";

/** Above the round trip of a congested mobile or satellite link, and well below our limits for a whole connection. */
const ATTEMPT_MS = 3000;

/**
 * Node abandons each but the last of a host's addresses after 250 ms, so over a slow link without IPv6 a host that has
 * both kinds is never reached. MQTT.js passes no option on to its sockets, hence the default for the whole process.
 */
export function allowSlowLinks(): void {
  setDefaultAutoSelectFamilyAttemptTimeout(ATTEMPT_MS);
}
