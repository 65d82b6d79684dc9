// Worker processes. Each job gets one to itself, so that a file which brings one down costs that job alone.
import { type ChildProcess, fork } from "node:child_process";
import { packagePath } from "../platform/package.js";
import type { Answer, Job } from "./job.js";

type Outcome = Exclude<Answer, { gpsTime: number }>;

export class Pool {
  private readonly workers = new Set<ChildProcess>();
  private readonly idle: ChildProcess[] = [];

  constructor(private readonly size: number) {}

  /** Runs `work` on the items, as many at once as there are workers. */
  async each<Item>(items: readonly Item[], work: (item: Item) => Promise<void>): Promise<void> {
    const queue = items.values();
    const drain = async (): Promise<void> => {
      for (const item of queue) await work(item);
    };
    await Promise.all(Array.from({ length: Math.min(this.size, items.length) }, drain));
  }

  ask(job: Job, onProgress?: (gpsTime: number) => void): Promise<Outcome> {
    const worker = this.idle.pop() ?? this.start();
    return new Promise((resolve) => {
      const settle = (outcome: Outcome): void => {
        worker.off("message", onMessage).off("exit", onExit).off("error", onError);
        resolve(outcome);
      };
      const onMessage = (answer: Answer): void => {
        if ("gpsTime" in answer) onProgress?.(answer.gpsTime);
        else {
          this.idle.push(worker);
          settle(answer);
        }
      };
      const onExit = (status: number | null, signal: string | null): void =>
        settle({ failure: `its worker ended with ${signal ?? `status ${status}`}` });
      const onError = ({ message }: Error): void => settle({ failure: `its worker failed: ${message}` });
      worker.on("message", onMessage).on("exit", onExit).on("error", onError).send(job);
    });
  }

  close(): void {
    for (const worker of this.workers) worker.kill("SIGKILL");
  }

  private start(): ChildProcess {
    // Left to itself, V8 lets its nursery grow to 32 MB and its heap to four times what is alive.
    const execArgv = ["--max-semi-space-size=4", "--heap-growing-percent=50"];
    const worker = fork(packagePath("dist/bin/batch-worker.js"), {
      execArgv,
      stdio: ["ignore", "ignore", "inherit", "ipc"],
    });
    this.workers.add(worker);
    return worker.on("exit", () => {
      if (this.idle.includes(worker)) this.idle.splice(this.idle.indexOf(worker), 1);
    });
  }
}
