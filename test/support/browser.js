// The Chromium on PATH, which must reach nothing but the test's own page.
import { execFileSync } from "node:child_process";
import { chromium } from "playwright-core";

const FLAGS = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);
export const PHONE = { viewport: { width: 375, height: 740 }, hasTouch: true, isMobile: true };

/** Returns a function that opens an address. A page's `faults` are its errors and its requests to anywhere else. */
export async function startBrowser(t) {
  const executablePath = execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  const browser = await chromium.launch({ executablePath, args: [...FLAGS, "--no-first-run"] });
  t.teardown(() => browser.close());
  return async (url, options = {}) => {
    const page = await browser.newPage({
      viewport: { width: 1280, height: 900 },
      timezoneId: "Asia/Tokyo",
      ...options,
    });
    const faults = [];
    page.on("pageerror", (error) => faults.push(error.stack));
    page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    page.on("request", (request) => request.url().startsWith(url) || faults.push(request.url()));
    await page.goto(url);
    return Object.assign(page, { faults });
  };
}
