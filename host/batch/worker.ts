// A worker process of `batch`.
import { messageOf } from "../model/errors.js";
import type { Answer, Job } from "./job.js";
import { runStream } from "./stream.js";
import { survey } from "./survey.js";

const PROGRESS_MS = 250;
let toldAt = 0;

const tell = (answer: Answer): void => void process.send?.(answer);

function tellProgress(gpsTime: number): void {
  if (performance.now() - toldAt < PROGRESS_MS || Number.isNaN(gpsTime)) return;
  toldAt = performance.now();
  tell({ gpsTime });
}

async function perform(job: Job): Promise<Answer> {
  if ("stream" in job) return { days: await runStream(job.stream, job.options, tellProgress) };
  const findings = [];
  for (const path of job.paths) findings.push(...(await survey(path, job.options.near)));
  return { findings };
}

process.on("message", (job: Job) => perform(job).then(tell, (error) => tell({ failure: messageOf(error) })));
process.on("disconnect", () => process.exit());
