// Tells systemd how the service is (sd_notify(3)). Node has no datagram Unix sockets, so systemd-notify sends it.
import { execFile } from "node:child_process";
import { printable } from "../../text/printable.js";

const NOTIFY_TIMEOUT_MS = 10_000;

export class Systemd {
  private readonly listens = Boolean(process.env.NOTIFY_SOCKET);
  /** A third of the watchdog's limit, so that one late message does no harm. NaN without a watchdog. */
  private readonly feedEveryMs = Number(process.env.WATCHDOG_USEC || Number.NaN) / 1000 / 3;
  private fedAt = Number.NEGATIVE_INFINITY;
  private warned = false;

  constructor(private readonly warn: (message: string) => void) {}

  ready(): void {
    this.notify("READY=1");
  }

  /** Call it whenever the station is seen to make progress. `systemctl status` shows the text. */
  feedWatchdog(text: string): void {
    if (!(performance.now() - this.fedAt >= this.feedEveryMs)) return;
    this.fedAt = performance.now();
    this.notify("WATCHDOG=1", `STATUS=${printable(text)}`);
  }

  private notify(...assignments: string[]): void {
    if (!this.listens) return;
    execFile("systemd-notify", assignments, { timeout: NOTIFY_TIMEOUT_MS }, (error, _output, complaint) => {
      const isNews = !this.warned;
      this.warned = error !== null;
      if (!error || !isNews) return;
      this.warn(`cannot report to systemd, which may then restart the station: ${complaint.trim() || error.message}`);
    });
  }
}
