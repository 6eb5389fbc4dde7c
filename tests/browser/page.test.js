// The HTML page of `show`, used with a mouse and a keyboard. `.ci/check-page` runs this.

import { deepEqual, doesNotMatch, equal, match, notEqual, ok } from "node:assert/strict";
import { test } from "node:test";
import { open } from "./support.js";

const PAPER = { produce: ["--format-version", "1", "--calculus", "pruned"] };
const DOWN = "down(s(N)) -> down(N).\ndown(z) -> done.\n";
const EXAMPLE5 = `coin -> z.
coin -> s(z).
h -> s(z).
h -> s(h).
mb(X, [Y|Ys]) -> t <= X == Y.
mb(X, [Y|Ys]) -> t <= mb(X, Ys) == t.
`;
const BITS = `bit -> o.
bit -> i.
bits -> [bit|bits].
ones(z, _) -> true.
ones(s(N), [i|Rest]) -> ones(N, Rest).
`;
const ORDERS = `module Orders where

discount :: Int -> Int
discount amount | amount > 100 = amount - 10
                | amount > 50  = amount - 3

receipt :: [Int] -> (Int, Int)
receipt prices = let total = foldr (+) 0 prices in (total, discount total)
`;

const chain = (length, options) => open(DOWN, [`down(${length})`], { ...PAPER, ...options });
const doors = () =>
  open("reach(a) -> reach(b).\nreach(b) -> reach(c).\nreach(c) -> reach(a).", ["reach(a)"], { produce: ["--calculus", "wellfounded"] });

test("steps unfold by mouse and by keyboard", async () => {
  const page = await chain(2);
  equal(await page.text("#statements"), "down(2) ◁ {done}");
  await page.click("#fold");
  equal(await page.rows(), 1);
  await page.click("#row-0");
  equal(await page.rows(), 4);
  match(await page.text("#detail"), /^Rule 4 of CRWLF: call step \d/);
  equal(await page.text("#program .used"), "");

  await page.click("#row-3");
  match(await page.text("#detail"), /^Rule 8 of CRWLF: no match implicit/);
  equal(await page.text("#program .used code"), "down(z) -> done.");
  await page.keys("ArrowUp");
  equal(await page.selected(), "down(2) ◁₁ {done}");
  equal(await page.text("#program .used code"), "down(s(N)) -> down(N).");
  await page.keys("ArrowRight", "ArrowRight");
  deepEqual([await page.selected(), await page.rows()], ["down(1) ◁ {done}", 5]);
  await page.keys("*");
  equal(await page.rows(), 13);
  await page.keys("ArrowLeft", "ArrowLeft");
  deepEqual([await page.selected(), await page.rows()], ["down(2) ◁₁ {done}", 5]);
  await page.keys("Home", "Enter");
  equal(await page.rows(), 1);
});

test("a step has an address that survives a reload, and Back works", async () => {
  const page = await chain(40);
  await page.row("down(39) ◁ {done}").click();
  await page.search("down(3) <| {");
  equal(await page.locator("#detail h3 a").evaluate((link) => link.href), page.url());
  await page.reload();
  equal(await page.selected(), "down(3) ◁ {done}");
  await page.goBack();
  equal(await page.selected(), "down(39) ◁ {done}");
  await page.goBack();
  equal(await page.selected(), "down(40) ◁ {done}");
  await page.goForward();
  equal(await page.selected(), "down(39) ◁ {done}");

  for (const address of ["99999", "nonsense", "3~0.3", "2~0.5~1.2"]) {
    await page.goto(`${page.url().split("#")[0]}#${address}`);
    equal(await page.text("#status"), "This page has no step at that address.", address);
    await page.click("#row-0");
  }
});

test("the way up from a shared step is the way that the reader came", async () => {
  const page = await open(`${DOWN}near -> down(20).\nfar -> via.\nvia -> down(20).`, ["near", "far"], PAPER);
  await page.click("#fold");
  await page.row("far ◁ {done}").click();
  for (let at; (at = await page.selected()) !== "down(10) ◁ {done}"; ) {
    await page.keys(/^\d/.test(at) ? "ArrowDown" : "ArrowRight");
  }
  await page.reload();
  equal(await page.selected(), "down(10) ◁ {done}");
  while (await page.isVisible("#up")) await page.click("#up");
  const way = new Set();
  for (let level = 0; level < 20; level++) way.add(await page.keys("ArrowLeft").then(page.selected));
  ok(way.has("via ◁ {done}") && way.has("far ◁ {done}") && !way.has("near ◁ {done}"), [...way].join());
});

test("a Curry proof stands beside its source, with the current rule marked", async () => {
  const page = await open(ORDERS, ["receipt [30, 40]", "receipt [3, 4]"], { file: "Orders.curry" });
  deepEqual(await page.texts("#program code"), ORDERS.trimEnd().split("\n"));
  await page.locator("#program button", { hasText: "amount - 3" }).click();
  match(await page.text("#found"), /^1 of \d+$/);
  match(await page.text("#program .used code"), /amount > 50 /);
  match(await page.text("#detail .instance"), /guard 2 of discount/);
  await page.picture("curry");
  doesNotMatch(await page.text("#data"), /X1|\\u003cin |positive …/);
  await page.setViewportSize({ width: 360, height: 740 });
  await page.picture("curry-phone");
});

test("the Why box keeps to --max-steps, --depth and --width", async () => {
  const why = async (...show) => (await (await open(DOWN, ["down(30)", `down(s(${"pair(a, ".repeat(9)}a${")".repeat(9)}))`], { show })).text("details code")).split("\n");
  const lines = (text) => text.filter((line) => line.includes("gives done")).length;
  equal(lines(await why()), 9);
  equal(lines(await why("--depth", "20")), 21);
  equal(lines(await why("--depth", "20", "--max-steps", "4")), 2);
  ok((await why("--width", "20")).some((line) => line.startsWith("down(s(pair(a, …))) fails")));
});

test("search finds rule tags, subscripts and what is cut short, which can be opened", async () => {
  const colours = Array.from({ length: 60 }, (_, n) => `colour -> shade${n}.`).join("\n");
  const page = await open(`${colours}\nall -> [colour].`, ["all"], { ...PAPER, show: ["--depth", "1"] });
  doesNotMatch(await page.text("#tree"), /shade59/);
  equal(await page.search("[shade59]"), "1 of 2");
  match(await page.selected(), /… \d+ more}$/);
  equal((await page.text("#detail .full")).match(/shade/g).length, 60);
  equal(await page.search("(6)"), "1 of 1");
  for (const query of ["all ◁₁", "all <|1"]) equal(await page.search(query), "1 of 1", query);
  equal(await page.search("all <| {"), "1 of 2");
  equal(await page.search("no such step"), "No match");
});

test("a run marks the branch that succeeds at every fork, and a rule finds its uses in it", async () => {
  const page = await open(BITS, ["ones(30, bits)"]);
  match(await page.text("#detail"), /^Derived rule: run/);
  equal(await page.search("the branch yields"), "1 of 1");
  match(await page.text("#detail"), /^Part of a run: succeeds/);
  await page.keys("Escape", "ArrowLeft");
  equal(await page.text("[aria-selected=true] .succeeds"), "✓ succeeds");
  await page.picture("run");
  await page.locator("#program button", { hasText: "ones(z, _)" }).click();
  match(await page.text("#found"), /^1 of /);
  match(await page.text("#program .used code"), /ones\(z, _\)/);
});

test("a clash of numerals names them whole", async () => {
  const page = await open("f(5) -> a.\nf(7) -> b.", ["f(7)"], PAPER);
  match(await page.text("#tree"), /rule 1 of f does not match: 7 clashes with 5/);
});

test("a cycle is listed whole, and leads back to its assumption", async () => {
  const page = await doors();
  match(await page.text("#detail"), /^Rule of the wellfounded calculus: cycle/);
  deepEqual((await page.texts(".cycle a")).sort(), ["a", "b", "c"].map((room) => `reach(${room}) ◁ {F}`));
  await page.picture("cycle");
  await page.locator(".cycle a", { hasText: "reach(c)" }).click();
  await page.locator("[aria-selected=true]", { hasText: "reach(c) ◁ {F}" }).waitFor();
  await page.click(".again");
  await page.locator("#row-0[aria-selected=true]").waitFor();
});

test("Unfold says why it does nothing", async () => {
  const page = await doors();
  await page.click("#unfold");
  match(await page.text("#status"), /^All is unfolded/);
  await page.locator(".row:has(.again) code").click();
  await page.click("#unfold");
  equal(await page.text("#status"), "This step is unfolded above: ↺ leads there.");
  await page.search("rule 2 of reach does not match");
  await page.click("#unfold");
  equal(await page.text("#status"), "Nothing lies under this step.");
});

test("rules are reached by keyboard", async () => {
  const page = await chain(2);
  await page.focus("summary");
  await page.keys("Tab", "ArrowDown");
  equal(await page.text(":focus code"), "down(z) -> done.");
  await page.keys("Enter");
  equal(await page.text("#found"), "1 of 3");
});

test("nothing is clipped in a wide or a narrow window, in light or dark", async () => {
  const page = await open(EXAMPLE5, ["mb(coin, [s(h)]) <| {#fail}"]);
  deepEqual(await page.texts("dt"), ["SHA-256 of the certificate", "SHA-256 of the program"]);
  match(await page.text("dd"), /^[0-9a-f]{64}\n[0-9a-f]{64}$/);
  await page.click("summary");
  await page.click("#unfold");
  await page.locator(".row:has(.tag[title^='Rule 7'])").first().click();
  const colours = [];
  for (const [width, colorScheme] of [[1200, "light"], [1200, "dark"], [320, "light"], [390, "dark"]]) {
    await page.setViewportSize({ width, height: 760 });
    await page.emulateMedia({ colorScheme });
    const clipped = await page.locator("body *").evaluateAll((all) => all.filter((it) => it.getBoundingClientRect().right > innerWidth).map((it) => it.outerHTML));
    deepEqual(clipped, [], `at ${width}`);
    colours.push(await page.evaluate(() => (scrollTo(0, 0), getComputedStyle(document.body).backgroundColor)));
    await page.picture(`example5-${width}-${colorScheme}`);
  }
  notEqual(colours[0], colours[1]);
});

test("search reaches the bottom of 100,000 steps, and few rows are drawn", async () => {
  const page = await chain(33_333);
  equal(await page.text(".left-out"), "");
  equal(await page.search("DOWN(0) <| {"), "1 of 3");
  equal(await page.selected(), "down(0) ◁ {done}");
  equal(await page.text("#hidden-levels"), "Hidden above: 66,659 levels.");
  await page.keys("Enter");
  deepEqual([await page.text("#found"), await page.selected()], ["2 of 3", "down(0) ◁₁ {F}"]);
  ok((await page.rows()) < 100);
  await page.click("#up");
  equal(await page.text("#hidden-levels"), "Hidden above: 66,651 levels.");
});

test("it says where it leaves something out", async () => {
  const page = await chain(9, { show: ["--max-steps", "4"] });
  equal(await page.text(".left-out"), "Left out: what lies past the first 4 steps (--max-steps).");
  match(await page.text(".row.cut"), /^… 1 premise left out of this page/);
});

test("many premises come a page at a time", async () => {
  const table = Array.from({ length: 201 }, (_, n) => `next(n${n + 1}) -> n${n + 2}.`).join("\n");
  const page = await open(table, ["next(n201)"], PAPER);
  await page.click("#fold");
  await page.click("#row-0");
  equal(await page.text(".row.more"), "2 later premises");
  await page.click(".row.more");
  deepEqual([await page.text(".row.more"), await page.rows()], ["200 earlier premises", 4]);
  equal(await page.search("rule 7 of next"), "1 of 1");
  equal(await page.text("#program .used code"), "next(n7) -> n8.");
});

test("names stay text", async () => {
  const names = ["</script><script>document.title='x'</script>", "<!--<img src=x onerror=alert(1)>", "a\"b'c\\", "&lt;\\N\\l", "@data@", "ñ猫🐈"];
  const calls = names.map((name) => `\`${name}\`(a)`);
  const page = await open(calls.map((call) => `${call} -> b.`).join("\n"), calls, PAPER);
  deepEqual([await page.locator("script").count(), await page.locator("img").count()], [2, 0]);
  for (const [index, name] of names.entries()) {
    await page.search(`rule 1 of \`${name}\` applies`);
    for (const part of ["#statements", "details", "#program .used", "[aria-selected=true]", "#detail"]) {
      ok((await page.text(part)).includes(calls[index]), `${name} in ${part}`);
    }
  }
});
