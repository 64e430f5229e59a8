// With 32 bits and no vectors, the page must give the very JSON that the command gives.

import assert from "node:assert/strict";
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { promisify } from "node:util";

import { answers, launch } from "./browser.js";

const data = (name) => readFileSync(new URL(`../../../classbound/tests/data/${name}`, import.meta.url), "utf8");
const rows = (name) => data(name).trim().split("\n").map((line) => JSON.parse(line));
const digits = (row) => row.discriminant.length;

const requests = [
  ...rows("fields.jsonl").map((row) => ({ command: "bound", field: row.polynomial, method: digits(row) < 300 ? "best" : "t2plus" })),
  ...rows("class_groups.jsonl").map((row) => ({ command: "units", field: row.polynomial })),
  ...rows("disguised.jsonl").map((row) => ({ command: "classgroup", field: row.polynomial })),
  ...rows("moduli.jsonl").map(({ polynomial: field, order, modulus, real_places }) => ({ command: "classgroup", field, order, modulus, real_places })),
  ...rows("abelian.jsonl").filter((row) => row.degree <= 48).map((row) => ({ command: "classgroup", field: row.field, subfields: true })),
  { command: "classgroup", field: "x^3 - 1000003", unconditional: true },
  { command: "log", field: "x^3 - 1000003", ideals: ["(11, x - 5)"], generator: true },
  { command: "sunits", field: "x^3 - 1000003", ideals: ["2", "3"] },
].map((request) => ({ ...request, certificate: true }));

async function native(request) {
  const running = promisify(execFile)(process.env.CLASSBOUND, ["answer", "-"], { maxBuffer: 1 << 30 });
  running.child.stdin.end(JSON.stringify(request));
  return (await running).stdout.trimEnd();
}

test("the reference fields have the command's results and certificates", async () => {
  const browser = await launch();
  const inPage = answers(browser, requests).finally(() => browser.close());
  const expected = [];
  for (const request of requests) {
    expected.push(await native(request));
  }
  const differing = (await inPage).flatMap(({ text }, place) => (text === expected[place] ? [] : [JSON.stringify(requests[place]).slice(0, 150)]));
  assert.deepEqual(differing, []);
  assert.ok(expected.every((text) => text.includes('"certificate":')));
});
