// The folder of --state, held by one process at a time. The lock is a listening socket, which the kernel gives up
// with its process: neither kill -9 nor a power cut leaves anything that blocks the next start.
import { once } from "node:events";
import { existsSync, rmSync } from "node:fs";
import { createServer, type Server, type Socket } from "node:net";
import { join, resolve } from "node:path";
import { codeOf, InputError, messageOf, UsageError } from "../model/errors.js";
import { describeFileError, type ReportEvent, WriteTrouble } from "../storage/errors.js";
import { makeFolder } from "../storage/folder.js";
import { StateFile } from "./file.js";
import { askOwner, CONTROL_SOCKET, lockAddress, STATUS_SOCKET, socketAddress } from "./socket.js";

/** With these the path is right and the disk is at fault, which must not keep a station from publishing. */
const DISK_FAULTS = ["ENOSPC", "EDQUOT", "EROFS", "EIO"];
const PROBE_MS = 1_000;
const CLIENT_TIMEOUT_MS = 5_000;
/** The group may read the status; only the user may command. */
const STATUS_UMASK = 0o117;
const CONTROL_UMASK = 0o177;

async function listen(path: string, umask: number, onClient: (client: Socket) => void): Promise<Server> {
  const server = createServer((client) => {
    onClient(client.on("error", () => {}).setTimeout(CLIENT_TIMEOUT_MS, () => client.destroy()));
  }).unref();
  // The socket is never open to anyone else, not even for a moment.
  const earlier = process.umask(umask);
  server.listen(path);
  process.umask(earlier);
  await once(server, "listening");
  return server.on("error", () => {});
}

function reply(client: Socket, answer: object | null): void {
  client.end(`${JSON.stringify(answer)}\n`, () => client.destroy());
}

export class StateFolder {
  /** What `tecsonde status` is told, and what `tecsonde reset` does. A holder that is no station leaves them unset. */
  answer?: () => object;
  reset?: () => Promise<void>;
  readonly trouble: WriteTrouble;
  private lock?: { address: string; server: Server };
  private closers: (() => void)[] = [];
  private hasSockets = false;

  private constructor(
    readonly path: string,
    private readonly report: ReportEvent,
  ) {
    this.trouble = new WriteTrouble(`in the state folder ${path}`, report);
  }

  /** Makes the folder if need be, and locks it. Throws where another process holds it. */
  static async open(path: string, report: ReportEvent): Promise<StateFolder> {
    const folder = new StateFolder(resolve(path), report);
    try {
      makeFolder(folder.path);
    } catch (error) {
      if (!DISK_FAULTS.includes(codeOf(error) ?? "")) {
        const cause = describeFileError(error);
        throw new UsageError(`cannot make the state folder ${path}: ${cause}; give another with --state`);
      }
    }
    if (!(await folder.take())) {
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

  /** Call it now and then: it makes the sockets again once a read-only disk is writable, or where they were removed. */
  async repair(): Promise<void> {
    if (this.isReachable()) return;
    this.closeSockets();
    try {
      makeFolder(this.path);
    } catch {
      // Making the sockets fails too, and says why.
    }
    await this.take();
  }

  close(): void {
    this.closeSockets();
    this.lock?.server.close();
    this.lock = undefined;
  }

  private isReachable(): boolean {
    return this.hasSockets && existsSync(join(this.path, STATUS_SOCKET));
  }

  private closeSockets(): void {
    for (const close of this.closers.splice(0).reverse()) close();
    this.hasSockets = false;
  }

  private async take(): Promise<boolean> {
    if (process.platform === "linux" && !(await this.takeLock())) return false;
    // Abstract names are not shared between containers, but the socket in the folder is.
    const isHeld = await askOwner(this.path, PROBE_MS).then(
      () => true,
      (error) => codeOf(error) === "ETIMEDOUT",
    );
    if (!isHeld) await this.openSockets();
    return !isHeld;
  }

  private async takeLock(): Promise<boolean> {
    const address = lockAddress(this.path);
    if (address === this.lock?.address) return true;
    try {
      // An abstract name has no permissions, so it tells the status only while the status socket cannot.
      const server = await listen(address, STATUS_UMASK, (client) =>
        this.isReachable() ? client.destroy() : this.tellStatus(client),
      );
      this.lock?.server.close();
      this.lock = { address, server };
      return true;
    } catch (error) {
      return codeOf(error) !== "EADDRINUSE";
    }
  }

  private async openSockets(): Promise<void> {
    try {
      makeFolder(this.path);
      await this.openSocket(STATUS_SOCKET, STATUS_UMASK, (client) => this.tellStatus(client));
      await this.openSocket(CONTROL_SOCKET, CONTROL_UMASK, (client) => this.takeCommand(client));
      this.hasSockets = true;
      this.trouble.succeeded();
    } catch (error) {
      this.trouble.failed(error);
    }
  }

  private async openSocket(name: string, umask: number, onClient: (client: Socket) => void): Promise<void> {
    const address = socketAddress(this.path, name);
    this.closers.push(address.release);
    rmSync(address.path, { force: true });
    const server = await listen(address.path, umask, onClient);
    this.closers.push(() => server.close());
  }

  private tellStatus(client: Socket): void {
    reply(client, this.answer?.() ?? null);
  }

  private takeCommand(client: Socket): void {
    client.once("data", (line) => {
      if (String(line).trim() !== "reset" || !this.reset) return reply(client, { problem: "it takes no such command" });
      this.reset().then(
        () => reply(client, {}),
        (error) => reply(client, { problem: messageOf(error) }),
      );
    });
  }
}
