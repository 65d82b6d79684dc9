import { ANTENNA_STATES, JAMMING_STATES, SPOOFING_STATES } from "../../model/health.js";
import { number, oneOf, optional, table } from "../table.js";

export const HEALTH = table("health", {
  epochShare: number(3),
  receiverTemperature: optional(number(1)),
  antenna: optional(oneOf(ANTENNA_STATES)),
  jamming: optional(oneOf(JAMMING_STATES)),
  spoofing: optional(oneOf(SPOOFING_STATES)),
  boardTemperature: optional(number(1)),
  underVoltage: optional(oneOf(["no", "earlier", "now"])),
});
