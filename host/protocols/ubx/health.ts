// What a u-blox says of itself (F9 interface description, 3.14.9, 3.14.13 and 3.15.20; SEC-SIG is in later ones).
import { JAMMING_STATES, type ReceiverHealth, SPOOFING_STATES } from "../../model/health.js";
import { MON_RF, MON_SYS, NAV_STATUS, SEC_SIG } from "./messages.js";

const RF_HEADER_BYTES = 4;
const RF_BLOCK_BYTES = 24;
const ANTENNA_STATUSES = [undefined, undefined, "ok", "short", "open"] as const;
const POWER_OFF = 0;
/** An older message is heard again once it has come this often without SEC-SIG saying the same thing. */
const SEC_SIG_LEASE = 64;

// In every message, state 0 is "unknown".
const jammingOf = (state: number): ReceiverHealth["jamming"] => JAMMING_STATES[state - 1];
const spoofingOf = (state: number): ReceiverHealth["spoofing"] => SPOOFING_STATES[state - 1];

function readRf(payload: Uint8Array): ReceiverHealth {
  const end = Math.min(payload.length, RF_HEADER_BYTES + payload[1] * RF_BLOCK_BYTES);
  let [jamming, status, isOff] = [0, 0, false];
  // There is a block for each band, and the worst counts.
  for (let at = RF_HEADER_BYTES; at + RF_BLOCK_BYTES <= end; at += RF_BLOCK_BYTES) {
    jamming = Math.max(jamming, payload[at + 1] & 3);
    status = Math.max(status, payload[at + 2]);
    isOff ||= payload[at + 3] === POWER_OFF;
  }
  // The supervisor turns the power off after a short circuit, which is then the thing to know.
  const antenna = ANTENNA_STATUSES[status];
  return { antenna: isOff && status > 0 && antenna !== "short" ? "off" : antenna, jamming: jammingOf(jamming) };
}

/** Each half has a bit that says that its detector is on, and then its state. */
function readSecSig(payload: Uint8Array): ReceiverHealth {
  const [jamming, spoofing] = payload[0] === 1 ? [payload[4], payload[8]] : [payload[1], payload[1] >> 3];
  return {
    jamming: jamming & 1 ? jammingOf((jamming >> 1) & 3) : undefined,
    spoofing: spoofing & 1 ? spoofingOf((spoofing >> 1) & 7) : undefined,
  };
}

function read(type: number, payload: Uint8Array): ReceiverHealth | undefined {
  const { length, 0: version } = payload;
  if (type === MON_RF && length >= RF_HEADER_BYTES) return readRf(payload);
  if (type === MON_SYS && length >= 24) return { temperatureC: (payload[18] << 24) >> 24 };
  if (type === NAV_STATUS && length >= 16) return { spoofing: spoofingOf((payload[7] >> 3) & 3) };
  const isKnownSecSig = type === SEC_SIG && (version === 1 ? length >= 12 : version === 2 && length >= 4);
  return isKnownSecSig ? readSecSig(payload) : undefined;
}

export const isHealth = (type: number): boolean =>
  type === MON_RF || type === MON_SYS || type === NAV_STATUS || type === SEC_SIG;

/** SEC-SIG outranks MON-RF's jamming and NAV-STATUS's spoofing, where it knows them. */
export class UbxHealth {
  private readonly leases = { jamming: 0, spoofing: 0 };

  read(type: number, payload: Uint8Array): ReceiverHealth | undefined {
    const health = read(type, payload);
    for (const member of ["jamming", "spoofing"] as const) {
      if (!health || !(member in health)) continue;
      const wasLeased = this.leases[member] > 0;
      if (type === SEC_SIG) this.leases[member] = health[member] ? SEC_SIG_LEASE : 0;
      else if (wasLeased) this.leases[member]--;
      if (type === SEC_SIG ? !health[member] && !wasLeased : wasLeased) delete health[member];
    }
    return health;
  }
}
