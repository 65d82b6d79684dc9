// The folder of --state, held by one process at a time. The lock is a listening socket, which the kernel gives up
// with its process: neither kill -9 nor a power cut leaves anything that blocks the next start.
import { once } from "node:events";
import { rmSync, statSync } from "node:fs";
import { createServer, type Server, type Socket } from "node:net";
import { join, resolve } from "node:path";
import { codeOf, InputError, UsageError } from "../model/errors.js";
import { describeFileError, type ReportEvent } from "../storage/errors.js";
import { makeFolder } from "../storage/folder.js";
import { StateFile } from "./file.js";
import { askOwner, type SocketAddress, socketAddress } from "./socket.js";

/** With these the path is right and the disk is at fault, which must not keep a station from publishing. */
const DISK_FAULTS = ["ENOSPC", "EDQUOT", "EROFS", "EIO"];
const PROBE_MS = 1_000;
const CLIENT_TIMEOUT_MS = 5_000;

export class StateFolder {
  /** What `tecsonde status` is told. A holder that is no station leaves it unset. */
  answer?: () => object;
  private readonly servers: Server[] = [];
  private address?: SocketAddress;

  private constructor(
    readonly path: string,
    private readonly report: ReportEvent,
  ) {}

  /** Makes the folder if need be, and locks it. Throws where another process holds it. */
  static async open(path: string, report: ReportEvent): Promise<StateFolder> {
    const folder = new StateFolder(resolve(path), report);
    try {
      makeFolder(folder.path);
    } catch (error) {
      const message = `cannot make the state folder ${path}: ${describeFileError(error)}`;
      if (!DISK_FAULTS.includes(codeOf(error) ?? "")) throw new UsageError(`${message}; give another with --state`);
      report("disk error", message);
      return folder;
    }
    if (!(await folder.lock())) {
      folder.close();
      throw new InputError(`the state folder ${path} is in use by another tecsonde: stop it, or give another --state`);
    }
    return folder;
  }

  get spool(): string {
    return join(this.path, "spool");
  }

  get archive(): string {
    return join(this.path, "archive");
  }

  /** NAME.json, whose data has this format version. */
  file(name: string, version: number): StateFile {
    return new StateFile(this.path, name, version, this.report);
  }

  close(): void {
    for (const server of this.servers.splice(0).reverse()) server.close();
    this.address?.release();
    this.address = undefined;
  }

  private async lock(): Promise<boolean> {
    try {
      // Linux's abstract names are taken atomically, and need no writable disk.
      const { dev, ino } = statSync(this.path, { bigint: true });
      if (process.platform === "linux") await this.listen(`\0tecsonde-${dev}-${ino}`, (client) => client.destroy());
    } catch (error) {
      if (codeOf(error) === "EADDRINUSE") return false;
    }
    // They are not shared between containers, but the socket in the folder is.
    const isHeld = await askOwner(this.path, PROBE_MS).then(
      () => true,
      (error) => codeOf(error) === "ETIMEDOUT",
    );
    if (!isHeld) await this.openStatusSocket();
    return !isHeld;
  }

  private async openStatusSocket(): Promise<void> {
    try {
      this.address = socketAddress(this.path);
      rmSync(this.address.path, { force: true });
      await this.listen(this.address.path, (client) => {
        client.on("error", () => {}).setTimeout(CLIENT_TIMEOUT_MS, () => client.destroy());
        client.end(`${JSON.stringify(this.answer?.() ?? null)}\n`, () => client.destroy());
      });
    } catch (error) {
      this.report("disk error", `cannot make the status socket in ${this.path}: ${describeFileError(error)}`);
    }
  }

  private async listen(path: string, onClient: (client: Socket) => void): Promise<void> {
    const server = createServer(onClient).unref();
    // The socket is never open to anyone but the user and the group, not even for a moment.
    const umask = process.umask(0o117);
    server.listen(path);
    process.umask(umask);
    await once(server, "listening");
    this.servers.push(server.on("error", () => {}));
  }
}
