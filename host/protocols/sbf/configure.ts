// Configures a Septentrio receiver with its ASCII commands (mosaic-X5 reference guide, 3.1 and 3.2). They change the
// current configuration only: nothing is copied to the boot configuration.
import { type Channel, type Make, type Plan, pause, Unanswered } from "../make.js";

const ANSWER_MS = 3000;
/** Long enough for the replies to whatever the port received before. */
const SETTLE_MS = 200;
/** Makes a port take commands, whatever its input mode. */
const ESCAPE = "SSSSSSSSSS";
const PROMPT = /((?:COM|USB|OTG|IPS|IPR|IP|BT)\d{1,2})>$/;

/** The last streams, because the first are usually taken by the receiver's own logging. */
const MEASUREMENT_STREAM = "Stream10";
const NAVIGATION_STREAM = "Stream9";
const MEASUREMENT_BLOCKS = "MeasEpoch+MeasExtra+EndOfMeas+PVTGeodetic";
const NAVIGATION_BLOCKS = "GPSNav+GPSIon+GPSUtc+GLONav+GALNav+BDSNav+QZSNav+ReceiverSetup";
/** These come each second. Older firmware lacks some. */
const HEALTH_BLOCKS = ["ReceiverStatus", "RFStatus"];
/** Second and third frequencies that every supported model has. */
const WANTED_SIGNALS = ["GPSL2PY", "GPSL5", "GLOL2CA", "GALE5a", "GALE5b", "BDSB2I", "BDSB3I"];
const INTERVALS_MS = [20, 40, 50, 100, 200, 500, 1000, 2000, 5000, 10_000, 15_000, 30_000];

interface Reply {
  accepted: boolean;
  /** The receiver's error message, or the settings that it reports. */
  text: string;
}

/** Sends a line, and offers each stretch of input that ends in a prompt to `read` until that returns something. */
async function exchange<T>(
  channel: Channel,
  line: string,
  timeoutMs: number,
  read: (text: string) => T | undefined,
): Promise<T | undefined> {
  const { ReadlineParser } = await import("@serialport/parser-readline");
  // A reply and its prompt come in one piece, but binary blocks may lie before them.
  const parser = new ReadlineParser({ delimiter: ">", includeDelimiter: true, encoding: "latin1" });
  channel.write(Buffer.from(`${line}\r`, "latin1"));
  return channel.listen<T>(timeoutMs, (answer) => {
    parser.on("data", (text: string) => {
      const value = PROMPT.test(text) ? read(text) : undefined;
      if (value !== undefined) answer(value);
    });
    return { onBytes: (chunk) => parser.write(Buffer.from(chunk)) };
  });
}

/** The receiver's name for the port that we are on, such as COM1. */
function askPortName(channel: Channel, timeoutMs: number): Promise<string | undefined> {
  return exchange(channel, `${ESCAPE}\r`, timeoutMs, (text) => PROMPT.exec(text)?.[1]);
}

function replyIn(text: string): Reply | undefined {
  const [, mark, first, rest] = /\$R([:?]) ?([ -~]*)\r?\n([ -~\s]*)$/.exec(text.replace(PROMPT, "")) ?? [];
  if (mark === undefined) return undefined;
  return mark === ":" ? { accepted: true, text: rest } : { accepted: false, text: first.trim().slice(0, 200) };
}

async function command(channel: Channel, line: string): Promise<Reply> {
  const reply = await exchange(channel, line, ANSWER_MS, replyIn);
  if (!reply) throw new Unanswered(line.split(",")[0]);
  return reply;
}

const intervalName = (ms: number): string => (ms < 1000 ? `msec${ms}` : `sec${ms / 1000}`);

/** The receiver's interval that is nearest to the rate, and then the longer ones up to a second. */
function intervalsFor(rateHz: number): number[] {
  const apart = (ms: number): number => Math.abs(Math.log((ms * rateHz) / 1000));
  const nearest = INTERVALS_MS.reduce((best, next) => (apart(next) < apart(best) ? next : best));
  return INTERVALS_MS.filter((ms) => ms >= nearest && ms <= Math.max(nearest, 1000));
}

async function configure(channel: Channel, plan: Plan, refused: (what: string) => void): Promise<void> {
  const port = await askPortName(channel, ANSWER_MS);
  if (!port) throw new Unanswered("the request for a prompt");
  await pause(channel, SETTLE_MS);
  const demand = async (line: string): Promise<boolean> => {
    const { accepted, text } = await command(channel, line);
    const advice = /authorized/i.test(text) ? "; let anonymous users control this port (setDefaultAccessLevel)" : "";
    if (!accepted) refused(`"${line}": ${text}${advice}`);
    return accepted;
  };

  // Setting the signals restarts all tracking, so it is done only when one is missing, and not over and over.
  const tracked = await command(channel, "getSignalTracking");
  if (!plan.again && !WANTED_SIGNALS.every((signal) => tracked.text.includes(signal))) {
    await demand("setSignalTracking, all");
  }
  // A signal is tracked only on the satellites that are enabled too.
  await demand("setSatelliteTracking, +GPS+GLONASS+GALILEO+BEIDOU+QZSS");
  // The receiver's smoothing lets a code lag behind the ionosphere.
  await demand("setSmoothingInterval, all, 0");
  // GPS L5 is broadcast as unhealthy. Older firmware has one mask for all signals in place of the override.
  if (!(await command(channel, "setSignalHealthOverride, +GPSL5")).accepted)
    await demand("setHealthMask, Tracking, off");
  await demand(`setDataInOut, ${port}, , +SBF`);
  // High rates are an option that a receiver may lack.
  const intervals = intervalsFor(plan.rateHz);
  for (const ms of intervals) {
    const line = `setSBFOutput, ${MEASUREMENT_STREAM}, ${port}, ${MEASUREMENT_BLOCKS}, ${intervalName(ms)}`;
    if (ms === intervals.at(-1) ? !(await demand(line)) : !(await command(channel, line)).accepted) continue;
    if (ms > intervals[0])
      refused(`a rate of ${plan.rateHz} Hz, and runs at ${1000 / ms} Hz; see \`lif, Permissions\``);
    break;
  }
  await demand(`setSBFOutput, ${NAVIGATION_STREAM}, ${port}, ${NAVIGATION_BLOCKS}, OnChange`);
  for (const block of HEALTH_BLOCKS) await command(channel, `setSBFOutput, ${NAVIGATION_STREAM}, ${port}, +${block}`);
  // Otherwise an orbit comes only when it changes, which can take two hours.
  await demand(`exeSBFOnce, ${port}, ${NAVIGATION_BLOCKS}`);
}

export const SEPTENTRIO: Make = {
  id: "septentrio",
  name: "Septentrio",
  hasTextCommands: true,
  // The vendor id is Thesycon's, and shared with other makers' products.
  usbId: /^152a:(85c[0-9a-f]|8231)$/,
  factoryBaud: 115200,
  maxRateHz: 50,
  // 50 satellites on four signals in MeasEpoch and MeasExtra, and PVTGeodetic.
  bytesPerEpoch: 6200,
  bytesPerSecond: 250,
  nmeaBytes: 0,
  greet: async (channel, timeoutMs) => (await askPortName(channel, timeoutMs)) !== undefined,
  configure,
};
