// Configures a u-blox F9 or X20 for a run.
import type { Channel, Make, Plan, Uart } from "../make.js";
import { CFG_VALSET, get, on, set, valset } from "./commands.js";
import * as keys from "./configure-keys.js";
import { ubxFrame } from "./frame.js";
import { MON_VER, SEC_UNIQID } from "./messages.js";
import { enableSignals } from "./signals.js";

const UARTS = ["UART1", "UART2"] as const;
/** Between the messages on what changes slowly: temperature, antenna and jamming. */
const HEALTH_INTERVAL_S = 5;

/**
 * A UART does not say which it is, but it has our baud rate, and is the one whose change of rate we can follow. Returns
 * those that it may be, at the rate that the plan wants if possible.
 */
async function prepareUart(channel: Channel, uart: Uart): Promise<readonly keys.Port[]> {
  const candidates: (typeof UARTS)[number][] = [];
  for (const port of UARTS) {
    if ((await get(channel, keys.BAUDRATE[port]))?.get(keys.BAUDRATE[port]) === uart.baud) candidates.push(port);
  }
  const { wantedBaud } = uart;
  for (const port of candidates) {
    const request = (baud: number) => channel.write(valset([[keys.BAUDRATE[port], baud]]));
    const isAnswered = async () => (await get(channel, keys.BAUDRATE[port])) !== undefined;
    if (wantedBaud && (await uart.changeBaud(wantedBaud, request, isAnswered))) return [port];
  }
  return candidates.length > 0 ? candidates : UARTS;
}

function identify(channel: Channel): void {
  channel.write(ubxFrame(MON_VER));
  channel.write(ubxFrame(SEC_UNIQID));
}

async function configure(
  channel: Channel,
  { rateHz, uart, again }: Plan,
  refused: (what: string) => void,
): Promise<void> {
  const demand = async (items: keys.Item[], what: string): Promise<void> => {
    if (!(await set(channel, items))) refused(what);
  };
  if (!(await set(channel, [on(uart ? keys.OUTPROT_UBX.UART1 : keys.OUTPROT_UBX.USB)]))) {
    identify(channel);
    return refused("to be configured; it may be locked, or older than the F9. Turn on RXM-RAWX and RXM-SFRBX yourself");
  }
  const candidates = uart ? await prepareUart(channel, uart) : [];
  // UART2 often feeds a slow radio, so in doubt it is tried only when UART1 brought nothing.
  const uarts = !uart ? [] : again ? UARTS : candidates.slice(0, 1);
  // A module's own USB port may have another maker's id. Firmware for one without USB refuses a message that names it.
  const output = async (keyOf: Record<keys.Port, number>, every = 1): Promise<boolean> => {
    const items = uarts.map((port): keys.Item => [keyOf[port], every]);
    return (await set(channel, [...items, [keyOf.USB, every]])) || (items.length > 0 && (await set(channel, items)));
  };

  // Before the measurements, so that a spare is known as one from its first epoch.
  identify(channel);
  if (uart && !uart.fitsNmea)
    await demand(
      uarts.map((port) => [keys.OUTPROT_NMEA[port], 0]),
      "to stop NMEA",
    );
  await enableSignals(channel, refused);
  // Solutions take the receiver far longer than measurements, and one a second is enough.
  await demand(
    [
      [keys.RATE_MEAS, Math.round(1000 / rateHz)],
      [keys.RATE_NAV, Math.max(1, Math.round(rateHz))],
      [keys.RATE_TIMEREF, keys.TIMEREF_GPS],
    ],
    `a rate of ${rateHz} Hz; choose a lower --rate`,
  );
  if (!(await output(keys.MSGOUT_RXM_RAWX))) {
    refused("RXM-RAWX; TEC needs a model with raw measurements, such as the ZED-F9P");
  }
  if (!(await output(keys.MSGOUT_RXM_SFRBX))) refused("RXM-SFRBX; give the orbits with --nav");

  // Each firmware has only some of these.
  const solutions = Math.ceil(HEALTH_INTERVAL_S * Math.min(rateHz, 1));
  await set(channel, [on(keys.ITFM_ENABLE)]);
  await output(keys.MSGOUT_MON_RF, solutions);
  await output(keys.MSGOUT_MON_SYS, solutions);
  // A sign of spoofing may last for one solution only.
  if (!(await output(keys.MSGOUT_SEC_SIG))) await output(keys.MSGOUT_NAV_STATUS);
  if (!(await output(keys.MSGOUT_NAV_PVT))) refused("NAV-PVT");
}

async function greet(channel: Channel, timeoutMs: number): Promise<boolean> {
  // A port with UBX output off, as UART2 comes, would answer nothing.
  channel.write(valset([on(keys.OUTPROT_UBX.UART1), on(keys.OUTPROT_UBX.UART2)]));
  channel.write(valset([on(keys.OUTPROT_UBX.USB)]));
  const answered = await channel.listen<true>(timeoutMs, (answer) => ({
    // Only our own message is discounted, which a terminal left in echo mode sends back.
    onFrame: (frame) => frame.protocol.name === "UBX" && frame.type !== CFG_VALSET && answer(true),
  }));
  return answered === true;
}

export const UBLOX: Make = {
  id: "ublox",
  name: "u-blox",
  hasTextCommands: false,
  usbId: /^1546:01a[7-9a-f]$/,
  factoryBaud: 38400,
  maxRateHz: 25,
  // 40 satellites on two or three signals in RXM-RAWX, and NAV-PVT.
  bytesPerEpoch: 3000,
  bytesPerSecond: 1500,
  nmeaBytes: 2200,
  uartAdvice: "that a u-blox is on UART1, since firmware such as HPG 1.13 takes no commands on UART2",
  greet,
  identify,
  configure,
};
