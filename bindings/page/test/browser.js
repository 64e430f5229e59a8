// Headless Chromium on the site that `cargo xtask page --test` serves.

import { execFileSync } from "node:child_process";

import { chromium } from "playwright-core";

export const url = process.env.PAGE_URL;

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium || command -v chromium-browser"]).toString().trim();
  return chromium.launch({ executablePath });
}

/** Gives each request's answer, and the milliseconds that it took, from a worker of its own. */
export async function answers(browser, requests) {
  const page = await browser.newPage();
  await page.goto(url);
  return page.evaluate(async (requests) => {
    const { Engine } = await import("./engine.js");
    const [engine, found] = [new Engine(), []];
    for (const request of requests) {
      const start = performance.now();
      found.push({ text: await engine.answer(request), milliseconds: performance.now() - start });
    }
    return found;
  }, requests);
}
