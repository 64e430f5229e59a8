// What is shown belongs to what the form holds, through edits, links and the history.

import assert from "node:assert/strict";

import { User, fixture, pageTest } from "./user.js";

const LONG_RUN = { command: "classgroup", field: "x^2 + 10^69 + 9", anyway: "1" };

pageTest("no result, error or verdict outlives its input", async (user) => {
  await user.follows({ command: "log", field: "x^2 + 5", ideal: "(2, x + 1)" });
  await user.sees("The ideal (2, x + 1) is not principal.");
  await user.sees("x^2 + 5");
  await user.pastes("ideal", "(29, x +* 13)");
  await user.seesNoResult();
  await user.page.keyboard.press("Enter");
  await user.sees("There is no result.");
  await user.pastes("ideal", "(29, x + 13)");
  await user.seesNoResult();
  await user.page.keyboard.press("Enter");
  await user.sees("The ideal (29, x + 13) is principal.");

  await user.presses("Orders, moduli, S-units and ranks");
  for (const [box, text] of [["order", "3*x"], ["order", ""], ["modulus", "3"], ["places", "all"], ["hints", "7"]]) {
    await user.pastes(box, text);
    await user.seesNoResult();
    await user.presses("Class group");
    await user.sees("Class number");
  }

  await user.follows({ command: "classgroup", field: "x^3 - 1000003" });
  await user.sees("C14736");
  await user.page.click("#unconditional");
  await user.seesNoResult();

  await user.drops({ "good.json": fixture("version-1/paper") });
  await user.sees("good.json is valid.");
  await user.pastes("field", "x^2 + 23");
  assert.doesNotMatch(await user.text(), /valid/);
});

pageTest("a result stays while a box changes that it does not depend on", async (user) => {
  await user.follows({ command: "classgroup", field: "x^2 + 3299" });
  await user.sees("C9 × C3");
  await user.pastes("ideal", "(3, x + 1)");
  await user.pastes("field", "x^2 + 3299 \n");
  assert.match(await user.text(), /C9 × C3/);
});

pageTest("Back returns to each earlier result, and passes over slips", async (user) => {
  await user.pastes("field", "x^2 + 3299");
  await user.sees("norm at most 5");
  await user.presses("Class group");
  await user.sees("C9 × C3");
  await user.pastes("field", "x^2 -");
  await user.sees("There is no result.");
  await user.pastes("field", "x^2 - 79");
  await user.sees("316");

  await user.goesBack();
  await user.sees("C9 × C3");
  assert.equal(await user.value("field"), "x^2 + 3299");
  await user.goesBack();
  await user.sees("Bound", "[aria-current=true]");
  await user.goesBack();
  await user.page.waitForFunction(() => document.querySelector("#field").value === "");
  await user.seesNoResult();
});

pageTest("a link gives its reader the same result", async (user) => {
  await user.pastes("field", "K.<a> = NumberField(x^2 + 3299)\nK.class_group()");
  await user.pastes("ideal", "(11, a - 1)");
  await user.presses("Orders, moduli, S-units and ranks");
  await user.pastes("modulus", "7");
  await user.presses("Its class");
  await user.sees("not trivial");

  const reader = await User.at(await user.address());
  await reader.sees("not trivial");
  assert.equal(await reader.text(), await user.text());
  assert.equal(await reader.page.$eval("#more", (part) => part.open), true);
  await reader.page.close();
});

pageTest("Enter leaves a long run alone, and an edit says that it has ended one", async (user) => {
  await user.follows(LONG_RUN);
  await user.sees("2 s so far", "#running");
  await user.page.focus("#field");
  await user.page.keyboard.press("Enter");
  await user.presses("Class group");
  await user.sees("3 s so far", "#running");
  assert.deepEqual([await user.value("field"), await user.text("#notice")], [LONG_RUN.field, ""]);

  await user.pastes("field", "x^2 + 3299");
  await user.sees("norm at most 5");
  await user.sees("This has ended the run before it.", "#notice");
  await user.goesBack();
  await user.sees("so far", "#running");
  assert.equal(await user.value("field"), LONG_RUN.field);
});
