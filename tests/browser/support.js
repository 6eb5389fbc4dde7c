// Makes pages with the command line, and opens them in Chromium through Playwright.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, afterEach } from "node:test";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

const browser = await chromium.launch({ executablePath: process.env.CHROMIUM });
const folder = mkdtempSync(join(tmpdir(), "crwlf-page-"));
const faults = [];

afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  assert.deepEqual(faults.splice(0), []);
});
after(async () => {
  await browser.close();
  rmSync(folder, { recursive: true });
});

/** Proves goals, and opens their page. An exception, a dialog or a blocked request fails the test. */
export async function open(source, goals, { file = "test.crwl", produce = [], show = [] } = {}) {
  const cwd = mkdtempSync(join(folder, "page-"));
  const run = (...args) => execFileSync(process.env.CRWLF_CERT, args, { cwd, stdio: ["ignore", "ignore", "pipe"] });
  writeFileSync(join(cwd, file), source);
  run("produce", file, ...goals, "-o", "proof.cert", "--timeout", "600", ...produce);
  run("show", "proof.cert", "--program", file, "-o", "page.html", ...show);

  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()) && dialog.dismiss());
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  await page.goto(pathToFileURL(join(cwd, "page.html")).href);

  const texts = (selector) => page.locator(selector).allTextContents();
  return Object.assign(page, {
    texts,
    text: async (selector) => (await texts(selector)).join("\n"),
    selected: () => page.text("[aria-selected=true] code"),
    rows: () => page.locator(".row").count(),
    row: (text) => page.locator(".row", { has: page.getByText(text, { exact: true }) }),
    async keys(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
    async search(text) {
      await page.click("h1");
      await page.keys("/");
      await page.keyboard.insertText(text);
      return page.text("#found");
    },
    async picture(name) {
      if (process.env.SCREENSHOTS) await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`) });
    },
  });
}
