// Each question gets the command's answer, in words that can be followed.

import assert from "node:assert/strict";
import { test } from "node:test";

import { rounded } from "../src/words.js";
import { pageTest } from "./user.js";

const CUBIC = "x^3 - nextprime(10^20)";
const MORE = "Orders, moduli, S-units and ranks";
const marked = (user) => user.page.$$eval("[aria-current=true]", (buttons) => buttons.map((button) => button.textContent));
const widths = (user) => user.page.$$eval("figure", (figures) => figures.map((figure) => figure.offsetWidth));

pageTest("a paste gives the bound and its pictures at once", async (user) => {
  await user.pastes("field", CUBIC);
  await user.sees("norm at most 4079 generate the class group");
  await user.sees("Five bounds", "#figures");
  const pictures = await user.text("#figures");
  assert.ok(["8768", "5381", "1.47e20", "109212", "bound 4079"].every((number) => pictures.includes(number)), pictures);
  assert.deepEqual(await marked(user), ["Bound"]);

  const [ofTwo] = await widths(user);
  await user.pastes("field", "x^2 + 1");
  await user.sees("There are none, so the class number is one.");
  await user.sees("Five bounds", "#figures");
  assert.deepEqual(await widths(user), [ofTwo]);
});

pageTest("it goes on to the group, the units and an ideal, with and without GRH", async (user) => {
  await user.presses(CUBIC);
  await user.presses("Units");
  await user.sees("10194435119133717964.9206906032");
  await user.sees("GRH");
  await user.sees("is the least one that holds", "#figures");
  assert.deepEqual(await marked(user), ["Units"]);

  await user.pastes("field", "x^3 - 1000003");
  await user.page.click("#unconditional");
  await user.presses("Class group");
  await user.sees("C14736 × C2");
  await user.sees("nothing");
  await user.pastes("ideal", "(x - 100)");
  await user.presses("Its class");
  await user.sees("The ideal (x - 100) is principal");
  await user.sees("The certificate proves the group only");
});

pageTest("the units are numbered, and the regulator is rounded", async (user) => {
  await user.follows({ command: "units", field: "x^3 - 4*x - 1" });
  await user.sees("The regulator is about 2.3555.");
  assert.equal((await user.page.$$("#result ol li")).length, 2);
});

test("rounding carries, and keeps every digit before the point", () => {
  const pairs = [["3.08897", "3.0890"], ["9.999951", "10.0000"], ["0.481211825", "0.48121"], ["1.234567e400", "1.2346e400"], ["1", "1"]];
  for (const [long, short] of [...pairs, ["10194435119133717964.92069", "10194435119133717964.9207"]]) {
    assert.equal(rounded(long), short);
  }
});

pageTest("orders, moduli, S-units and ranks are one click away", async (user) => {
  assert.equal(await user.page.$eval("#more", (part) => part.open), false);
  await user.pastes("field", "x^2 - 2");
  await user.presses(MORE);
  await user.pastes("modulus", "14");
  await user.pastes("places", "all");
  await user.page.keyboard.press("Enter");
  await user.sees("The ray class group is C6 × C2 × C2.");
  await user.sees("(14), with the real places 1, 2");
  await user.pastes("ideal", "3");
  await user.presses("Its class");
  await user.sees("The ideal 3 is not trivial in the ray class group.");
  await user.presses("S-units");
  await user.sees("Clear “Order”, “Modulus” and “Real places”.");

  await user.follows({ command: "sunits", field: "x^3 - 1000003", s: "2, 3, (11, x - 5)" });
  await user.sees("The S-class group is C2.");
  await user.follows({ command: "rank", field: "x^2 + 3299", prime: "3" });
  await user.sees("The 3-rank of the class group is 2.");
  await user.follows({ command: "units", field: "x^2 - 2", order: "3*x" });
  await user.sees("12*x + 17");
});

pageTest("a text that names an order is offered its group", async (user) => {
  for (const [field, words] of [["quadpoly(-108)", "The result is for the maximal order."], ["quadclassunit(-108)", "write x under “Order”"]]) {
    await user.follows({ command: "classgroup", field });
    await user.sees(words);
    await user.presses("Class group of the order");
    await user.sees("The class group of the order is C3.");
    assert.match(await user.text(), /Index of the order6Discriminant of the order-108/);
    assert.equal(await user.value("order"), "x");
  }
});

pageTest("subfields are used where they are faster", async (user) => {
  for (const [field, group, method] of [
    ["polcyclo(91)", "C13468 × C4", "subfields"],
    ["Q(zeta_7, 211^(1/7))", "C7 × C7 × C7", "subfields"],
    ["polcyclo(39)", "is C2.", "least"],
  ]) {
    await user.follows({ command: "classgroup", field });
    await user.sees(group);
    await user.sees(method);
  }
});

pageTest("an error shows its cause and its place", async (user) => {
  for (const [keys, place] of [
    [{ field: "a = 3;\nx^3 +* a" }, "x^3 +* a\n     ^"],
    [{ command: "log", field: "x^2 + 5", ideal: "(2, x +* 1)" }, "(2, x +* 1)\n       ^"],
    [{ command: "sunits", field: "x^2 + 5", s: "2, 3 +* 1" }, "3 +* 1\n   ^"],
    [{ command: "classgroup", field: "x^2 + 5", modulus: "7 +* 1" }, "7 +* 1\n   ^"],
  ]) {
    await user.follows(keys);
    await user.sees(place.split("\n")[0]);
    assert.equal(await user.text("#result pre"), place);
  }
});

pageTest("an error speaks of the controls, and of no option", async (user) => {
  for (const [keys, words] of [
    [{ field: "bnfnarrow(bnfinit(x^2 - 3))" }, "which “Units” gives"],
    [{ field: "bnrinit(bnfinit(x^2 - 3), 5)" }, "under “Modulus” and “Real places”"],
    [{ field: "K = nfinit(x^2 + 1); L = nfinit(x^2 + 2)" }, "two unrelated fields; give one"],
    [{ command: "classgroup", field: "x^3 - nextprime(10^70)" }, "“Its rank” at the prime 2 is within reach"],
    [{ command: "units", field: "x^2 + 5", modulus: "3" }, "Clear “Modulus”"],
    [{ command: "classgroup", field: "x^2 + 5", modulus: "3", order: "x" }, "not both"],
    [{ command: "classgroup", field: "x^2 - 5", places: "some" }, "real places"],
    [{ command: "rank", field: "x^2 + 5" }, "needs a prime"],
  ]) {
    await user.follows(keys);
    await user.sees(words);
    assert.doesNotMatch(await user.text(), /--[a-z]|`/);
  }
});
