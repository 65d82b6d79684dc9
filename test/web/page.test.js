import { join } from "node:path";
import { pathToFileURL } from "node:url";
import t from "tap";
import { PHONE, startBrowser } from "../support/browser.js";
import { needsPrograms, scratch, tecsonde } from "../support/environment.js";
import { alert, every, scint, stamp, tec, zenith } from "../support/figures.js";
import { batchAt, healthyStatus, MARKUP, serveStatus } from "../support/web.js";

const shows = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const textOf = (page, selector) => page.locator(selector).innerText();

/** Two hours, in which G01 rises from 10 to 30 TECU and E05 scintillates. */
function writeFilePage(t) {
  const records = [
    ...every(30, 0, 7230, (s) => [
      zenith(s, 40),
      tec(s, { vtec: 10 + s / 360, roti: s === 5400 ? 3 : 0.1, dtec: 0 }),
      tec(s, { sat: "E05", vtec: s === 600 ? 9000 : 50, roti: 0.2, az: 270 }),
    ]).flat(),
    ...every(60, 0, 7200, (s) => scint(s, { sat: "E05", s4: 0.6, sigmaPhi: 0.3 })),
    alert(3000, "start"),
    alert(3600, "end", { message: MARKUP }),
    { type: "health", ...stamp(60), epochShare: 0.5, antenna: "short" },
  ];
  const path = join(scratch(t), "day.html");
  const input = records.map((record) => JSON.stringify({ ...record, station: MARKUP })).join("\n");
  t.match(tecsonde(["plot", "-o", path], { input }), { status: 0, stderr: /^$/ });
  return pathToFileURL(path).href;
}

t.test("the page in Chromium", { ...needsPrograms("chromium"), timeout: 180_000 }, async (t) => {
  const open = await startBrowser(t);
  const fileUrl = writeFilePage(t);

  await t.test("from a file, it reads out values, zooms and picks satellites", async (t) => {
    const page = await open(fileUrl);
    await shows(page, "#span", "2025-03-20 00:00:00 to 02:00:00 UTC");
    t.same(await page.locator(".chart:visible h2").allInnerTexts(), [
      "Vertical TEC (TECU)",
      "dTEC (TECU)",
      "ROTI (TECU/min)",
      "S4",
      "σφ (rad)",
    ]);
    t.match(await textOf(page, "#tiles"), /3\.00\s+TECU\/min, G01 at 01:30.*0\.60\s+E05/s);
    t.equal(await textOf(page, "#vtec output"), "beyond the axis: 9000");
    t.same(await page.locator(".bad").allInnerTexts(), ["50 %", "short"]);
    t.same([await page.title(), await textOf(page, "h1"), await textOf(page, "#alerts p")], [MARKUP, MARKUP, MARKUP]);

    const { x, y, width, height } = await page.locator("#vtec .u-over").boundingBox();
    await page.mouse.move(x + width / 2, y + height * (1 - 20 / 52.5), { steps: 2 });
    await shows(page, "#vtec output", "G01: 20.00 at 01:00:00");
    await page.mouse.down();
    await page.mouse.move(x + 0.6 * width, y + 9);
    await page.mouse.up();
    t.match(await textOf(page, "#span"), /(00:59|01:00):\d\d to 01:1[12]/);
    await press(page, "moderate flare");
    t.match(await textOf(page, "#span"), "00:30:00 to 01:20:00");
    await press(page, "All");

    await page.getByText("Choose satellites").click();
    await press(page, "E05");
    t.same(await page.locator(".marks text").allTextContents(), ["E05"]);
    t.ok(Number(await page.locator(".marks circle").getAttribute("cx")) < 180, "west is to the left");
    t.match(await textOf(page, "#tiles"), /0\.20\s+TECU\/min, E05/);
    await press(page, "ROTI");
    t.match(await textOf(page, ".scale"), "Peak ROTI");
    t.same(page.faults, [], "no errors, and no requests");
    await page.close();
  });

  await t.test("it fits a phone, and zooms under a finger", async (t) => {
    const page = await open(fileUrl, PHONE);
    const { x, y, width } = await page.locator("#vtec .u-over").boundingBox();
    t.equal(await page.evaluate(() => document.documentElement.scrollWidth), PHONE.viewport.width);
    const screen = await page.context().newCDPSession(page);
    const touch = (type, ...shares) =>
      screen.send("Input.dispatchTouchEvent", {
        type,
        touchPoints: shares.map((share) => ({ x: x + share * width, y: y + 20 })),
      });
    await touch("touchStart", 0.26);
    await touch("touchMove", 0.51);
    await touch("touchEnd");
    await shows(page, "#span", / 00:3\d:\d\d to 01:0/);
    t.same(page.faults, []);
    await page.close();
  });

  await t.test("live, it follows the data, the health, a loss of contact and a restart", async (t) => {
    const web = await serveStatus(t, { ...healthyStatus(), station: MARKUP });
    const page = await open(web.url);
    await shows(page, "#verdict", /^healthy/);
    t.match(
      await textOf(page, "body"),
      /23\.4\s+± 1\.5 TECU.*0\.25\s+TECU\/min, G01 at 00:10.*No TEC has come yet.*ZED-F9P/s,
    );

    for (let s = 0; s <= 600; s += 30) web.write(batchAt(s, { G01: { vtec: 20, az: 10, el: 50 } }));
    web.write(batchAt(600, {}, [scint(600, { s4: 0.7 }), alert(600, "start")]));
    web.status.alerts = [{ level: "moderate", kind: "flare", message: MARKUP }];
    await shows(page, "#span", "00:00:00 to 00:10:00");
    t.match(await textOf(page, "body"), /Alert: <\/script>.*0\.70\s+G01.*going on/s);

    web.write(batchAt(630, { G01: { vtec: 20 } }));
    Object.assign(web.status, { healthy: false, problem: "the antenna is cut", sats: 0, zenith: undefined });
    await shows(page, "#span", "00:00:00 to 00:10:30");
    t.match(await textOf(page, "body"), /unhealthy.*Not healthy: the antenna is cut/s);
    t.notMatch(await textOf(page, "#tiles"), /23\.4|0\.70/, "old values do not pass for present ones");
    t.equal(await page.title(), `${MARKUP}: unhealthy`);
    t.same(page.faults, []);

    await web.close();
    await shows(page, "#verdict", "out of reach");
    t.match(await textOf(page, "#banners"), /has not answered since/);
    const restarted = await serveStatus(t, healthyStatus(), web.port);
    for (const s of [60, 90]) restarted.write(batchAt(s, { G01: { vtec: 20 } }));
    await shows(page, "#span", "00:01:00 to 00:01:30");
    t.same([await textOf(page, "#verdict"), await textOf(page, "#banners")], ["healthy", ""]);
  });
});
