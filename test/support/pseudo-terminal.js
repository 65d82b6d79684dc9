// A serial port for tests: socat's pseudo-terminal, with the test at the far end of the cable.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { scratch } from "./environment.js";

export class PseudoTerminal {
  /** Receives what the product writes. */
  onBytes = () => {};

  /** Not yet plugged in. It is unplugged when the test ends. */
  constructor(t, path = join(scratch(t), "tty")) {
    this.path = path;
    t.teardown(() => this.unplug());
  }

  /** Makes the device appear, under a new name if one is given. */
  async plug(path = this.path) {
    this.path = path;
    this.socat = spawn("socat", [`pty,raw,echo=0,link=${path}`, "stdio"], { stdio: ["pipe", "pipe", "ignore"] });
    this.socat.stdin.on("error", () => {});
    this.socat.stdout.on("data", (bytes) => this.onBytes(bytes));
    while (!existsSync(path)) await sleep(10);
    return this;
  }

  async unplug() {
    const { socat } = this;
    this.socat = undefined;
    if (socat?.kill()) await once(socat, "exit");
  }

  /** Resolves once socat has the bytes. While unplugged they are lost, as on a real cable. */
  write(bytes) {
    return new Promise((resolve) => (this.socat ? this.socat.stdin.write(bytes, () => resolve()) : resolve()));
  }

  /** The rate that the product has set. */
  baud() {
    return Number(spawnSync("stty", ["-F", this.path, "speed"], { encoding: "utf8" }).stdout);
  }
}
