// Finds the baud rate and the make of the receiver on an open port.
import { type Make, pause } from "../../protocols/make.js";
import type { HeldBytes } from "./held-bytes.js";
import type { PortChannel } from "./port-channel.js";

/** The factory rates first. */
export const BAUD_RATES = [115200, 38400, 460800, 230400, 921600, 9600, 57600, 19200];
/** A receiver that sends each second is heard within this. */
const DWELL_MS = 1300;
/** A make is greeted only when the one before it has not answered at once. */
const STAGGER_MS = 250;
/** A fast writer refills a terminal as quickly as it is read. */
const MOST_BACKLOG_READS = 8;

/** The likeliest rate gets a longer try. A rate that is certain is all that is tried. */
export function ratesToTry(first: number, certain: boolean): number[] {
  return [first, first, ...BAUD_RATES.filter((rate) => rate !== first).map((rate) => (certain ? first : rate))];
}

/** Greets each of `makes` and tells which answered. `enough` ends the wait, such as when frames come by themselves. */
export async function greet(
  channel: PortChannel,
  makes: readonly Make[],
  enough?: Promise<unknown>,
): Promise<Make | undefined> {
  let over = false;
  const greetings = makes.map(async (make, index) => {
    if (index > 0) await pause(channel, index * STAGGER_MS);
    if (over || !(await make.greet(channel, DWELL_MS - index * STAGGER_MS))) return undefined;
    return make;
  });
  const answered = greetings.map(async (greeting) => (await greeting) ?? (await Promise.all(greetings)).find(Boolean));
  const make = await Promise.race(enough ? [...answered, enough.then(() => undefined)] : answered);
  over = true;
  return make;
}

function anyFrame(channel: PortChannel): Promise<unknown> {
  return channel.listen<true>(DWELL_MS, (answer) => ({ onFrame: () => answer(true) }));
}

/**
 * Reads what a pseudo-terminal held before it was opened, and tells whether frames still come. The old ones prove no
 * rate: whatever is behind the terminal sent them at the rate of the last program to open it.
 */
export async function outlastsBacklog(channel: PortChannel): Promise<boolean> {
  let reads = 0;
  while (!channel.line.isBaudSet && reads < MOST_BACKLOG_READS && channel.line.read()) reads++;
  return reads > 0 && (await anyFrame(channel)) === true;
}

/** Whether a receiver is there at the present rate. */
async function tryRate(channel: PortChannel, held: HeldBytes, makes: readonly Make[]): Promise<boolean> {
  const before = held.total;
  const frame = anyFrame(channel);
  const make = await greet(channel, makes, frame);
  channel.make ??= make;
  // Bytes that began late in the try get the time to become a frame.
  if (!make && !(await frame) && held.total > before) await anyFrame(channel);
  if (!channel.hasFrames) channel.flushFrames();
  return make !== undefined || channel.hasFrames;
}

/** Leaves the port at the receiver's rate, or returns false. With no `makes` to greet it only listens. */
export async function search(
  channel: PortChannel,
  held: HeldBytes,
  rates: readonly number[],
  makes: readonly Make[],
): Promise<boolean> {
  for (const rate of rates) {
    if ((rate !== channel.line.baud || !channel.line.isBaudSet) && !channel.hasFrames) {
      // Bytes that were waiting may be the start of the stream, so they are heard out before the rate changes.
      if (channel.line.read()) await anyFrame(channel);
      if (!channel.hasFrames) {
        held.doubt();
        await channel.line.setBaud(rate);
      }
    }
    if (channel.hasFrames || (await tryRate(channel, held, makes))) return true;
  }
  return false;
}
