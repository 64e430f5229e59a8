// Prints the milliseconds of the README's cubic in the page, once it is loaded: for the bound, and for the units.

import { answers, launch } from "./browser.js";

const field = "x^3 - nextprime(10^20)";
const browser = await launch();
for (const command of ["bound", "units"]) {
  const [, ...runs] = await answers(browser, [{ command: "bound", field: "x" }, ...Array(5).fill({ command, field, certificate: true })]);
  console.log(runs.map((run) => run.milliseconds).sort((a, b) => a - b)[2]);
}
await browser.close();
