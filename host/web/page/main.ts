// The browser's entry: shows the records that came with the page, or follows the station that served it.
import { type FileState, LIVE_SPAN_S, type LiveState } from "../state.js";
import { Page } from "./page.js";

const POLL_MS = 2000;
/** An answer that pauses for this long is none. */
const SILENCE_MS = 6000;
/** The newest frames may still gain rows, so they are asked for again. */
const OVERLAP_S = 120;

async function showFile(page: Page, file: FileState): Promise<void> {
  const packed = new Blob([Uint8Array.from(atob(file.frames), (character) => character.charCodeAt(0))]);
  const frames = await new Response(packed.stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
  page.view.curves.replace(0, frames);
  page.showFile(file);
}

/** Only silence ends it, since a day of curves takes long on a slow link. */
async function ask(path: string): Promise<Blob> {
  const request = new AbortController();
  const watch = (): number => window.setTimeout(() => request.abort(), SILENCE_MS);
  let timer = watch();
  const { ok, body } = await fetch(path, { signal: request.signal });
  if (!ok || !body) throw new Error(`no answer to ${path}`);
  const parts: BlobPart[] = [];
  for (const reader = body.getReader(); ; timer = watch()) {
    const { value } = await reader.read();
    clearTimeout(timer);
    if (!value) return new Blob(parts);
    parts.push(value);
  }
}

async function follow(page: Page): Promise<never> {
  const { curves } = page.view;
  let drawn: LiveState | undefined;
  let heardAtMs = Date.now();
  page.draw();
  for (; ; await new Promise((resolve) => setTimeout(resolve, POLL_MS))) {
    const state = await ask("state")
      .then(async (blob): Promise<LiveState> => JSON.parse(await blob.text()))
      .catch(() => {});
    if (!state) {
      page.showOutOfReach(heardAtMs / 1000);
      continue;
    }
    heardAtMs = Date.now();
    page.showLive(state);
    const continues = state.recordingId === drawn?.recordingId;
    // A hidden tab keeps only its title up to date.
    if (document.hidden || (continues && state.revision === drawn?.revision)) continue;
    const after = continues ? curves.newest - OVERLAP_S : 0;
    const frames = await ask(`curves?after=${after}`).catch(() => {});
    if (!frames) continue;
    curves.replace(after, await frames.arrayBuffer(), LIVE_SPAN_S);
    drawn = state;
    page.showLive(state);
    page.draw();
  }
}

const file: FileState | null = JSON.parse(document.getElementById("file")?.textContent ?? "null");
void (file ? showFile(new Page(), file) : follow(new Page()));
