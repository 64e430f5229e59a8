// What a user does on the page, and sees there.

import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after, test } from "node:test";

import { launch, url } from "./browser.js";

export const downloads = mkdtempSync(join(tmpdir(), "classbound-page-"));
const browser = await launch(downloads);
after(async () => {
  await browser.close();
  rmSync(downloads, { recursive: true });
});

export const link = (keys) => `#${new URLSearchParams(keys)}`;
export const fixture = (name) => readFileSync(new URL(`../../../classbound/tests/data/${name}.json`, import.meta.url));

export class User {
  constructor(page) {
    this.page = page;
  }

  /** In a new tab. */
  static async at(address, viewport = { width: 1000, height: 800 }) {
    const page = await browser.newPage();
    await page.setViewport(viewport);
    await page.goto(address);
    return new User(page);
  }

  text = (selector = "#result") => this.page.$eval(selector, (part) => part.textContent);
  value = (box) => this.page.$eval(`#${box}`, (part) => part.value);
  address = () => this.page.evaluate(() => location.href);
  follows = (keys) => this.page.evaluate((hash) => void (location.hash = hash), link(keys));
  goesBack = () => this.page.evaluate(() => history.back());

  async sees(text, selector = "#result") {
    // A hidden part keeps its last text.
    const isThere = (text, selector) => document.querySelector(`${selector}:not([hidden])`)?.innerText.includes(text);
    await this.page.waitForFunction(isThere, { polling: 20, timeout: 60_000 }, text, selector).catch(async () => {
      assert.fail(`"${text}" is not among: ${await this.text("#running")} ${await this.text()}`);
    });
  }

  async seesNoResult() {
    assert.deepEqual([await this.text(), await this.text("#figures")], ["", ""]);
  }

  async presses(name) {
    const named = (name) => [...document.querySelectorAll("button, summary, a")].find((part) => part.checkVisibility() && part.innerText.trim() === name);
    await (await this.page.waitForFunction(named, { polling: 20, timeout: 60_000 }, name)).click();
  }

  async pastes(box, text) {
    await this.page.focus(`#${box}`);
    const paste = (part, text) => {
      part.value = text;
      part.dispatchEvent(new InputEvent("input", { bubbles: true }));
    };
    await this.page.$eval(`#${box}`, paste, text);
  }

  /** The files are given by name. */
  drops(files) {
    const drop = (files) => {
      const dataTransfer = new DataTransfer();
      files.forEach(([name, base64]) => dataTransfer.items.add(new File([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))], name)));
      document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
    };
    return this.page.evaluate(drop, Object.entries(files).map(([name, content]) => [name, Buffer.from(content).toString("base64")]));
  }
}

/** No test may leave an error, or a request to another host. */
export function pageTest(name, work, viewport) {
  test(name, async () => {
    const [user, faults] = [await User.at("about:blank", viewport), []];
    user.page.on("request", (request) => /^(blob:|data:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || faults.push(request.url()));
    user.page.on("pageerror", (error) => faults.push(error.message));
    try {
      await user.page.goto(url);
      await work(user);
      assert.deepEqual([faults, await user.page.title()], [[], "classbound"]);
    } finally {
      await user.page.close();
    }
  });
}
