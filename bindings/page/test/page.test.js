// The page as its users work it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { gzipSync } from "node:zlib";

import { launch, url } from "./browser.js";

const browser = await launch();
after(() => browser.close());

const CUBIC = "x^3 - nextprime(10^20)";
const MARKUP = `<img src=x onerror="document.title = 'run'">`;
const link = (keys) => `#${new URLSearchParams(keys)}`;
const shows = (page, text) => page.locator("#result").getByText(text).first().waitFor();
const press = (page, name) => page.getByRole("button", { name, exact: true }).click();
const fixture = (name) => readFileSync(new URL(`../../../classbound/tests/data/${name}.json`, import.meta.url));
const choose = (page, buffer, name = "proof.json") => page.setInputFiles("#certificate", { name, mimeType: "application/json", buffer });

/** No test may leave an error, or a request to another host. */
function pageTest(name, work, options = {}) {
  test(name, async () => {
    const [context, faults] = [await browser.newContext(options), []];
    context.on("request", (request) => request.url().startsWith(url) || request.url().startsWith("blob:") || faults.push(request.url()));
    const page = await context.newPage();
    page.on("pageerror", (error) => faults.push(error.message));
    await page.goto(url);
    await work(page);
    assert.deepEqual([faults, await page.title()], [[], "classbound"]);
    await context.close();
  });
}

test("the site is under 2 MB compressed", () => {
  const site = process.env.PAGE_SITE;
  const size = readdirSync(site).reduce((sum, name) => sum + gzipSync(readFileSync(join(site, name))).length, 0);
  assert.ok(size < 2e6, `${size} bytes`);
});

pageTest("a paste gives the bound and its pictures at once", async (page) => {
  await page.fill("#field", CUBIC);
  await shows(page, "norm at most 4079 generate the class group");
  await page.getByText("PARI and Hecke").waitFor();
  const pictures = (await page.locator("svg").allTextContents()).join();
  assert.ok(["8768", "5381", "1.47e20", "109212", "bound 4079"].every((number) => pictures.includes(number)), pictures);
});

pageTest("it goes on to the group, the units and an ideal, with and without GRH", async (page) => {
  await press(page, CUBIC);
  await press(page, "Units");
  await shows(page, "10194435119133717964.9206906032");
  await shows(page, "GRH");
  await page.fill("#field", "x^3 - 1000003");
  await page.check("#unconditional");
  await press(page, "Class group");
  await shows(page, "C14736 × C2");
  await shows(page, "nothing");
  await page.fill("#ideal", "(x - 100)");
  await press(page, "Its class");
  await shows(page, "The ideal is principal");
});

pageTest("a link gives the same result", async (page) => {
  await page.fill("#field", "K.<a> = NumberField(x^2 + 3299)\nK.class_group()");
  await page.fill("#ideal", "(11, a - 1)");
  await page.press("#ideal", "Enter");
  await shows(page, "not principal");
  const other = await page.context().newPage();
  await other.goto(page.url());
  await shows(other, "[6, 1]");
});

pageTest("a certificate can be saved, and dropped on the page", async (page) => {
  await page.goto(url + link({ command: "units", field: "x^2 - 79" }));
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download the certificate")]);
  const path = await download.path();
  assert.match(execFileSync(process.env.CLASSBOUND, ["verify", path]).toString(), /valid/);

  const drop = (text) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([text], "dropped.json"));
    document.body.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true, cancelable: true }));
  };
  await page.evaluate(drop, readFileSync(path, "utf8"));
  await shows(page, "The certificate is valid. The class group is C3.");
  await choose(page, fixture("forged/index-3"));
  await shows(page, "proof.json is refused.");
  await choose(page, Buffer.from(`\ufeff${fixture("version-4/modulus-group")}`, "utf16le"));
  await shows(page, "The ray class group is C6 × C2 × C2.");
});

pageTest("an error shows its cause and its place", async (page) => {
  await page.fill("#field", "a = 3;\nx^3 +* a");
  await shows(page, "at line 2, column 6");
  assert.equal(await page.locator("#result pre").textContent(), "x^3 +* a\n     ^");
  await page.goto(url + link({ command: "log", field: "x^2 + 5", ideal: "(2, x +* 1)" }));
  await shows(page, "(2, x +* 1)");
});

pageTest("a large field gets its command, and a run can be stopped", async (page) => {
  const field = "-x^2 - 10^69 - 9";
  await page.goto(url + link({ command: "classgroup", field }));
  await shows(page, "too large for a browser");
  assert.equal(await page.locator("#result pre").textContent(), `classbound classgroup ' ${field}'`);
  await press(page, "Try it here anyway");
  await page.getByText(/so far; about/).waitFor({ timeout: 120_000 });
  await press(page, "Stop");
  await shows(page, "Stopped.");
  await press(page, "x^2 + 3299");
  await shows(page, "norm at most");
});

pageTest("running out of memory loses no input", async (page) => {
  // The memory grows to its limit before the library can use any of it.
  const starved = (script) => `
    const instantiate = WebAssembly.instantiate;
    WebAssembly.instantiate = async (...given) => {
      const made = await instantiate(...given);
      for (let pages = 1 << 15; pages > 0; pages >>= 1) {
        try { made.instance.exports.memory.grow(pages); } catch { /* It is full enough. */ }
      }
      return made;
    };
    ${script}`;
  const body = starved(readFileSync(join(process.env.PAGE_SITE, "worker.js"), "utf8"));
  await page.context().route("**/worker.js", (route) => route.fulfill({ contentType: "text/javascript", body }));
  await page.goto(`${url}?starved${link({ command: "units", field: CUBIC })}`);
  await shows(page, "lack of memory");
  assert.equal(await page.inputValue("#field"), CUBIC);
  assert.match(page.url(), /nextprime/);
});

pageTest("text from a user, a link or a certificate stays text", async (page) => {
  await page.goto(url + link({ command: MARKUP, field: MARKUP }));
  await shows(page, "There is no result.");
  await choose(page, Buffer.from(JSON.stringify({ ...JSON.parse(fixture("version-1/paper")), [MARKUP]: 1 })));
  await shows(page, "onerror");
  await choose(page, Buffer.from("{"), MARKUP);
  await shows(page, `${MARKUP} is refused.`);
  assert.equal(await page.locator("img").count(), 0);
});

pageTest(
  "it works with the keyboard alone, on a narrow screen",
  async (page) => {
    await page.keyboard.press("Tab");
    await page.keyboard.type(CUBIC);
    while ((await page.evaluate(() => document.activeElement.textContent)) !== "Units") {
      await page.keyboard.press("Tab");
    }
    await page.keyboard.press("Enter");
    await page.getByText("PARI and Hecke").waitFor();
    await shows(page, "Fundamental units");
    assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));
  },
  { viewport: { width: 320, height: 640 } },
);
