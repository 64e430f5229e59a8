// Certificates that are saved from the page, and files that are given to it.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";

import { downloads, fixture, pageTest } from "./user.js";

const MARKUP = `<img src=x onerror="document.title = 'run'">`;

function certificateOf(request) {
  const answer = execFileSync(process.env.CLASSBOUND, ["answer", "-"], { input: JSON.stringify({ ...request, certificate: true }) });
  return JSON.parse(answer).certificate;
}

pageTest("a certificate can be saved, and chosen again", async (user) => {
  await user.follows({ command: "units", field: "x^2 - 79" });
  await user.presses("Download the certificate");
  const path = join(downloads, "certificate.json");
  for (let tries = 0; tries < 200 && !(existsSync(path) && readFileSync(path).length > 0); tries += 1) {
    await setTimeout(50);
  }
  assert.match(execFileSync(process.env.CLASSBOUND, ["verify", path]).toString(), /valid/);
  await (await user.page.$("#certificate")).uploadFile(path);
  await user.sees("certificate.json is valid. The class group is C3.");
});

pageTest("each file gets its own verdict", async (user) => {
  await user.drops({
    "good.json": Buffer.from(`\ufeff${fixture("version-4/modulus-group")}`, "utf16le"),
    "forged.json": fixture("forged/index-3"),
    "photo.png": Buffer.from("89504e470d0a1a0a0000", "hex"),
    "notes.txt": "x^2 + 5",
    "other.json": "[1, 2]",
  });
  await user.sees("not shown to be valid: forged.json, photo.png, notes.txt, other.json");
  const [good, forged, ...others] = await user.page.$$eval("article", (parts) => parts.map((part) => part.textContent));
  assert.match(good, /^good.json is valid. The ray class group is C6 × C2 × C2./);
  assert.match(forged, /^forged.json is refused./);
  assert.deepEqual(others.map((text) => text.includes("This is not a certificate")), [true, true, true]);
});

pageTest("one can go on from a valid certificate", async (user) => {
  for (const [request, button, words] of [
    [{ command: "classgroup", field: "x^2 - 2", modulus: "14", real_places: "all" }, "Class group", "The ray class group is C6 × C2 × C2."],
    [{ command: "classgroup", field: "x^2 + 27", order: "x" }, "Class group", "Index of the order\n6"],
    [{ command: "classgroup", field: "Q(sqrt(-5), sqrt(-23))", subfields: true }, "Class group", "Class number"],
    [{ command: "sunits", field: "x^3 - 1000003", ideals: ["2", "3", "(11, x - 5)"] }, "S-units", "The S-class group is C2."],
    [{ command: "rank", field: "x^2 + 3299", prime: 3 }, "Its rank", "The 3-rank of the class group is 2."],
  ]) {
    await user.drops({ "proof.json": certificateOf(request) });
    await user.sees("proof.json is valid.");
    await user.sees(words);
    const [claim] = (await user.text("#result h2")).match(/The .*?\./);
    await user.presses(button);
    await user.sees("Download the certificate");
    await user.sees(claim);
  }
});

pageTest("text from a user, a link or a certificate stays text", async (user) => {
  await user.follows({ command: MARKUP, field: MARKUP });
  await user.sees("There is no result.");
  await user.drops({ "keyed.json": JSON.stringify({ ...JSON.parse(fixture("version-1/paper")), [MARKUP]: 1 }), [MARKUP]: "{" });
  await user.sees(`${MARKUP} is refused.`);
  assert.match(await user.text("article"), /onerror/);
  assert.equal((await user.page.$$("img")).length, 0);
});
