// The site as a whole: its size, a phone's screen, and the manual.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { pageTest } from "./user.js";

const PHONE = { width: 320, height: 480 };
const site = process.env.PAGE_SITE;
const fitsTheWidth = (user) => user.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth);

test("the page is under 2 MB compressed", () => {
  const names = readdirSync(site).filter((name) => name !== "manual");
  const size = names.reduce((sum, name) => sum + gzipSync(readFileSync(join(site, name))).length, 0);
  assert.ok(size < 2e6, `${size} bytes`);
});

test("the colours need no light-dark()", () => {
  const sheets = readdirSync(site).filter((name) => name.endsWith(".css"));
  assert.doesNotMatch(sheets.map((name) => readFileSync(join(site, name))).join(), /:\s*light-dark\(/);
});

pageTest(
  "it works with the keyboard alone on a phone's screen, and the result comes into view",
  async (user) => {
    const tabTo = async (isThere) => {
      while (!(await user.page.evaluate(isThere))) {
        await user.page.keyboard.press("Tab");
      }
    };
    await tabTo(() => document.activeElement.id === "field");
    await user.page.keyboard.type("x^3 - 11");
    await tabTo(() => document.activeElement.textContent === "Units");
    await user.page.keyboard.press("Enter");
    await user.sees("Fundamental units");
    await user.sees("Five bounds", "#figures");

    const { top, bottom } = await user.page.$eval("#result h2", (part) => part.getBoundingClientRect().toJSON());
    assert.ok(top >= 0 && bottom <= PHONE.height, `the headline is from ${top} to ${bottom}`);
    assert.ok(await fitsTheWidth(user));
  },
  PHONE,
);

pageTest(
  "the manual is linked with the page, both ways",
  async (user) => {
    const follow = (name) => Promise.all([user.page.waitForNavigation(), user.presses(name)]);
    await follow("The manual");
    assert.ok(await user.page.$eval("img", (picture) => picture.naturalWidth > 0));
    await follow("The command");
    await user.sees("--unconditional", "table");
    assert.ok(await fitsTheWidth(user));
    await follow("Try it in the browser");
  },
  PHONE,
);
