// Headless Chromium or Firefox, as BROWSER says, on the site that `cargo xtask page --test` serves.

import { execFileSync } from "node:child_process";

import puppeteer from "puppeteer-core";

export const url = process.env.PAGE_URL;
export const isFirefox = process.env.BROWSER === "firefox";

const onPath = (...names) => execFileSync("sh", ["-c", names.map((name) => `command -v ${name}`).join(" || ")]).toString().trim();

/** What the browser downloads goes to the directory. */
export function launch(downloads) {
  if (isFirefox) {
    const extraPrefsFirefox = downloads && { "browser.download.dir": downloads, "browser.download.folderList": 2 };
    return puppeteer.launch({ browser: "firefox", executablePath: process.env.FIREFOX ?? onPath("firefox", "firefox-esr"), extraPrefsFirefox });
  }
  return puppeteer.launch({
    executablePath: process.env.CHROMIUM ?? onPath("chromium", "chromium-browser"),
    // Chromium has no sandbox for root.
    args: process.getuid?.() === 0 ? ["--no-sandbox"] : [],
    downloadBehavior: downloads && { policy: "allow", downloadPath: downloads },
    protocolTimeout: 900_000,
  });
}

/** Gives each request's answer, and the milliseconds that it took, from a worker of its own. */
export async function answers(browser, requests) {
  const page = await browser.newPage();
  await page.goto(url);
  return page.evaluate(async (requests) => {
    const { Engine } = await import(new URL("engine.js", location.href));
    const [engine, found] = [new Engine(), []];
    for (const request of requests) {
      const start = performance.now();
      found.push({ text: await engine.answer(request), milliseconds: performance.now() - start });
    }
    return found;
  }, requests);
}
