// Fields that are too large, and runs that end early.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, extname, join } from "node:path";

import { User, link, pageTest } from "./user.js";

const CUBIC = "x^3 - nextprime(10^20)";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };

/** The site on a server of the test's own. `altered` gives each file's content, or nothing for a missing one. */
async function onOwnServer(altered, work) {
  const server = createServer((request, response) => {
    const name = request.url === "/" ? "index.html" : request.url.slice(1);
    const body = name === "favicon.ico" ? undefined : altered(name, readFileSync(join(process.env.PAGE_SITE, name)));
    response.writeHead(body ? 200 : 404, { "Content-Type": TYPES[extname(name)] ?? "application/octet-stream", "Cache-Control": "no-store" }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const end = () => server.close().closeAllConnections();
  await work(`http://127.0.0.1:${server.address().port}/`, end).finally(end);
}

/** A refusal would come at once. */
function assertIsTaken(shell) {
  const env = { PATH: `${dirname(process.env.CLASSBOUND)}:${process.env.PATH}` };
  const { status, stderr } = spawnSync("sh", ["-c", `timeout 1 ${shell}`], { env });
  assert.ok([0, 124].includes(status), `${shell}: ${stderr}`);
}

pageTest("the estimate decides what is too large, and the command that is offered works", async (user) => {
  await user.follows({ command: "classgroup", field: "polcyclo(504)" });
  await user.sees("subfields, which");

  for (const [keys, shell] of [
    [{ field: "x^2 + nextprime(10^22)", unconditional: "1" }, "classbound classgroup 'x^2 + nextprime(10^22)' --unconditional"],
    [{ field: "-x^2 - 10^79 - 49", modulus: "(3, 6)", hints: "2, 3" }, "classbound classgroup ' -x^2 - 10^79 - 49' --modulus '(3, 6)' --hints '2,3'"],
  ]) {
    await user.follows({ command: "classgroup", ...keys });
    await user.sees(shell);
    await user.sees("too large for a browser");
    await user.sees("Copy the command");
    await user.sees("cargo install");
    assertIsTaken(await user.text("#result pre"));
  }
});

pageTest("a field that the command refuses gets the real limit, and no command", async (user) => {
  await user.page.click("#unconditional");
  await user.presses(CUBIC);
  await user.sees("beyond the limit of 10^11; clear “Without GRH”");
  assert.doesNotMatch(await user.text(), /classbound bound|anyway/);
});

pageTest("a link remembers that the run was insisted on", async (user) => {
  await user.follows({ command: "classgroup", field: "x^2 + 10^79 + 49" });
  await user.presses("Try it here anyway");
  await user.sees("so far", "#running");
  await user.presses("Stop");
  await user.sees("Stopped.");

  const reader = await User.at(await user.address());
  await reader.sees("Finding relations", "#running");
  await reader.page.close();
});

pageTest("a run can be stopped, and another made, when the server is gone", (user) =>
  onOwnServer(
    (name, content) => content,
    async (url, end) => {
      await user.page.goto(url + link({ command: "classgroup", field: "x^2 + 10^69 + 9", anyway: "1" }));
      await user.sees("Finding relations", "#running");
      end();
      await user.presses("Stop");
      await user.sees("Stopped.");
      await user.presses("x^2 + 3299");
      await user.sees("norm at most 5");
    },
  ),
);

pageTest("a failure to load is reported, and the next question tries again", (user) => {
  let missing = "classbound.wasm";
  return onOwnServer(
    (name, content) => (name === missing ? undefined : content),
    async (url) => {
      await user.page.goto(url + link({ field: "x^2 + 3299" }));
      await user.sees("The library could not be loaded.");
      missing = undefined;
      await user.presses("Bound");
      await user.sees("norm at most 5");
    },
  );
});

pageTest("running out of memory loses no input", (user) => {
  // The memory grows to its limit before the library can use any of it.
  const starving = `
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(...given) {
        super(...given);
        for (let pages = 1 << 15; pages > 0; pages >>= 1) {
          try { this.exports.memory.grow(pages); } catch { /* It is full enough. */ }
        }
      }
    };`;
  return onOwnServer(
    (name, content) => (name === "worker.js" ? starving + content : content),
    async (url) => {
      await user.page.goto(url + link({ command: "units", field: CUBIC }));
      await user.sees("lack of memory");
      assert.equal(await user.value("field"), CUBIC);
      assert.match(await user.address(), /nextprime/);
    },
  );
});
