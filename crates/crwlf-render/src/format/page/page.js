// Draws the unfolded part of a derivation. Names reach the document only as text nodes.

/** @typedef {[tag: string, title: string, schema: string[], text: string, succeeds: boolean | null]} Kind A rule of the calculus. */
/** @typedef {[name: string, text: string, rows: [number, number] | null]} Rule A program rule. */
/** @typedef {[number, number[], number | null, boolean | null, [number, number] | null, boolean, number, number[], number[]]} Packed */
/**
 * One place of a node in the tree; a shared node has several. `first` premises come before `children`.
 * @typedef {{node: number, parent: Item | null, level: number, open: boolean, first: number, children: Item[]}} Item
 */
/** @typedef {{item: Item, element: HTMLElement, action?: () => void}} Row One with an action is no step, but stands under `item`. */
/** @typedef {"pushState" | "replaceState" | null} Visit How a selection enters the browser's history. */

/** The node that has the statements as its premises. */
const STATEMENTS = -1;
/** How many premises appear at a time, and how many levels. Going deeper hides those on top. */
const [PAGE, LEVELS] = [200, 16];
const [ROWS_AT_FIRST, ROWS_AT_ONCE, RULES_QUOTED] = [30, 600, 4];

const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));
const [tree, program, search] = [byId("tree"), byId("program"), /** @type {HTMLInputElement} */ (byId("search"))];
const programRows = Array.from(program.querySelectorAll("button"));

/** @type {[Kind[], string[], Rule[], number[], Packed[]]} */
const [allKinds, texts, allRules, roots, packed] = JSON.parse(byId("data").textContent ?? "");
const kinds = allKinds.map(([tag, title, schema, text, succeeds]) => ({ tag, title, schema, text, succeeds }));
/** Nearest first. `parent` is the node before each on the shortest way from a statement. */
const nodes = packed.map(([kind, words, step, succeeds, cycle, trivial, omitted, rules, premises]) => {
  const [left, verb, right, note, full] = words.map((text) => texts[text]);
  return { kind: kinds[kind], left, verb, right, note, full, step, succeeds, cycle, trivial, omitted, rules, premises, parent: STATEMENTS, uses: 0 };
});
const statements = new Set(roots);
nodes.forEach((node, index) => {
  for (const premise of node.premises) if (nodes[premise].uses++ === 0 && !statements.has(premise)) nodes[premise].parent = index;
});

let summit = item(STATEMENTS, null);
/** The item that is not drawn, and whose children are the top rows. */
let root = summit;
let rows = /** @type {Row[]} */ ([]);
let selected = /** @type {Row | undefined} */ (undefined);
let matches = /** @type {number[]} */ ([]);
let current = 0;
let searchable = /** @type {string[] | undefined} */ (undefined);

const premisesOf = (/** @type {number} */ node) => (node === STATEMENTS ? roots : nodes[node].premises);
const unfolds = (/** @type {Item} */ place) => nodes[place.node].premises.length + nodes[place.node].omitted > 0 && !again(place);
const say = (/** @type {string} */ text) => void (byId("status").textContent = text);

/** @type {(count: number, noun: string) => string} */
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {(name: string, className: string, ...content: (Node | string)[]) => HTMLElement} */
function element(name, className, ...content) {
  const made = Object.assign(document.createElement(name), { className });
  made.append(...content);
  return made;
}

/** @type {(href: string, className: string, content: Node | string) => HTMLElement} */
const link = (href, className, content) => Object.assign(element("a", className, content), { href });

// The tree

/** @type {(node: number, parent: Item | null) => Item} */
function item(node, parent) {
  return { node, parent, level: parent ? parent.level + 1 : -1, open: false, first: 0, children: [] };
}

/** The nearest item above one that meets a test. @type {(place: Item, test: (above: Item) => boolean) => Item | null} */
function ancestor(place, test) {
  let above = place.parent;
  while (above && !test(above)) above = above.parent;
  return above;
}

/** The assumption that an item leads back to, if it closes a cycle. @param {Item} place */
function again(place) {
  const isShared = nodes[place.node].uses + Number(statements.has(place.node)) > 1;
  return isShared ? ancestor(place, (above) => above.node === place.node) : null;
}

/** Unfolds an item, with the page of premises that holds the position `wanted`. @param {Item} parent */
function open(parent, wanted = parent.first) {
  parent.open = true;
  if (wanted < parent.first || wanted >= parent.first + parent.children.length) {
    parent.first = wanted - (wanted % PAGE);
    parent.children = premisesOf(parent.node).slice(parent.first, parent.first + PAGE).map((node) => item(node, parent));
  }
  return parent.children[wanted - parent.first];
}

/**
 * Unfolds level by level while new rows last. Shared steps unfold once, and c-terms only on request.
 * @type {(start: Item, budget: number) => {opened: number, left: number}}
 */
function unfoldBelow(start, budget) {
  const [seen, queue, count] = [new Set(), [start], { opened: 0, left: 0 }];
  for (const next of queue) {
    if (!next.open) {
      if (next !== start && (!unfolds(next) || nodes[next.node].trivial || seen.has(next.node))) continue;
      budget -= Math.min(premisesOf(next.node).length, PAGE);
      const fits = next === start || (budget >= 0 && next.level - root.level < LEVELS);
      count[fits ? "opened" : "left"]++;
      if (fits) open(next);
    }
    seen.add(next.node);
    if (next.open) queue.push(...next.children);
  }
  return count;
}

/** A step's address is its node, and each turn at which the way up leaves the shortest. @param {Item} place */
function address(place) {
  let text = `#${place.node}`;
  for (let at = place; at.parent; at = at.parent) {
    if (at.parent.node !== nodes[at.node].parent) text += `~${place.level - at.level}.${at.parent.node}`;
  }
  return text;
}

/** Unfolds the way to an address. @type {(hash: string) => Item | undefined} */
function follow(hash) {
  const [[target], ...turns] = hash.slice(1).split("~").map((part) => part.split(".").map(Number));
  const [way, turnAt] = [/** @type {number[]} */ ([]), new Map(turns.map(([height, parent]) => [height, parent]))];
  for (let at = target; nodes[at]; at = turnAt.get(way.length - 1) ?? nodes[at].parent) way.push(at);
  let place = summit;
  for (const node of way.reverse()) {
    const position = premisesOf(place.node).indexOf(node);
    if (position < 0) return undefined;
    place = open(place, position);
  }
  return place === summit ? undefined : place;
}

/** Draws the tree round an item, without the top of a long way. @type {(place: Item | undefined, visit: Visit) => void} */
function show(place, visit) {
  if (!place) return say("This page has no step at that address.");
  const depth = place.level + Number(place.open);
  if (depth - root.level > LEVELS || !ancestor(place, (above) => above === root)) {
    root = ancestor(place, (above) => depth >= LEVELS && above.level === place.level - LEVELS / 2) ?? summit;
  }
  draw(place, visit);
}

/** @type {(place: Item, visit: Visit) => void} */
function toggle(place, visit) {
  if (place.open) place.open = false;
  else if (unfolds(place)) open(place);
  show(place, visit);
}

/** @param {number} node */
function sentence(node) {
  const { left, verb, right } = nodes[node];
  return element("code", "", left, " ", element("span", "verb", verb), " ", element("span", right === "{F}" ? "failure" : "", right));
}

/** @type {(row: Row, level: number) => void} */
function addRow(row, level) {
  Object.assign(row.element, { id: `row-${rows.length}`, role: "treeitem", ariaLevel: String(level + 1) });
  row.element.style.setProperty("--level", String(level - root.level - 1));
  row.element.prepend(element("span", "twist"));
  rows.push(row);
}

/** @type {(parent: Item, matching: Set<number>) => void} */
function addRowsUnder(parent, matching) {
  const [noun, end] = [parent === summit ? "statement" : "premise", parent.first + parent.children.length];
  /** @type {(count: number, className: string, text: string, action: () => void) => void} */
  const addNote = (count, className, text, action) => {
    if (count > 0) addRow({ item: parent, element: element("div", `row ${className}`, text), action }, parent.level + 1);
  };
  addNote(parent.first, "more", counted(parent.first, `earlier ${noun}`), () => draw(open(parent, parent.first - 1), "pushState"));
  for (const child of parent.children) {
    const [{ kind, note, succeeds }, assumption] = [nodes[child.node], again(child)];
    const tag = Object.assign(element("span", `tag ${succeeds === null ? "" : succeeds ? "good" : "bad"}`, kind.tag), { title: kind.title });
    const body = element("span", "body", sentence(child.node), element("span", "note", note));
    if (succeeds && !kind.succeeds) body.append(element("span", "tag good succeeds", "✓ succeeds"));
    if (assumption) body.append(Object.assign(link(address(assumption), "again", "↺ back to its assumption"), { tabIndex: -1 }));
    const made = element("div", matching.has(child.node) ? "row match" : "row", tag, body);
    child.open &&= child.level - root.level < LEVELS;
    if (unfolds(child)) made.ariaExpanded = String(child.open);
    addRow({ item: child, element: made }, child.level);
    if (child.open) addRowsUnder(child, matching);
  }
  const [later, omitted] = [premisesOf(parent.node).length - end, nodes[parent.node]?.omitted ?? 0];
  addNote(later, "more", counted(later, `later ${noun}`), () => draw(open(parent, end), "pushState"));
  addNote(omitted, "cut", `… ${counted(omitted, noun)} left out of this page`, () => say("A page that is made with a greater --max-steps or --depth has them."));
}

/** @type {(chosen: Item | undefined, visit: Visit, scroll?: boolean) => void} */
function draw(chosen, visit, scroll = true) {
  rows = [];
  addRowsUnder(root, new Set(matches));
  tree.replaceChildren();
  rows.forEach((row) => tree.append(row.element));
  byId("above").hidden = root === summit;
  byId("hidden-levels").textContent = `Hidden above: ${counted(root.level + 1, "level")}.`;
  select(rows.find((row) => row.item === chosen && !row.action) ?? rows[0], visit, scroll);
}

/** @type {(row: Row | undefined, visit?: Visit, scroll?: boolean) => void} */
function select(row, visit = "replaceState", scroll = true) {
  if (!row) return;
  say("");
  selected?.element.removeAttribute("aria-selected");
  selected = row;
  row.element.ariaSelected = "true";
  tree.setAttribute("aria-activedescendant", row.element.id);
  if (!row.action) explain(row.item);
  if (scroll) row.element.scrollIntoView({ block: "nearest" });
  if (!row.action && visit && location.hash !== address(row.item)) history[visit](null, "", address(row.item));
}

// The selected step

/** @param {Item} place */
function explain(place) {
  const { kind, step, uses, full, cycle, rules } = nodes[place.node];
  const about = `${step === null ? "implicit" : `step ${step}`}${uses > 1 ? ` · a premise in ${counted(uses, "place")}` : ""} · `;
  const parts = [element("h3", "", `${kind.title} `, element("small", "", about, link(address(place), "", "link")))];
  parts.push(full ? Object.assign(element("code", "full", full), { tabIndex: 0 }) : sentence(place.node));
  const used = rules.map((rule) => allRules[rule]);
  const quoted = [...new Map(used.map(([name, text]) => [name, text]))];
  parts.push(...quoted.slice(0, RULES_QUOTED).map(([name, text]) => element("div", "instance", element("small", "", name), element("code", "", text))));
  if (quoted.length > RULES_QUOTED) parts.push(element("small", "", `and ${counted(quoted.length - RULES_QUOTED, "more rule")}`));
  if (cycle) {
    const calls = [...nodes.keys()].filter((node) => nodes[node].cycle?.[0] === cycle[0]).slice(0, PAGE);
    const listed = calls.map((node) => element("li", "", link(`#${node}`, "", sentence(node))));
    if (calls.length < cycle[1]) listed.push(element("li", "quiet", `… ${counted(cycle[1] - calls.length, "more call")}`));
    parts.push(element("div", "cycle", element("small", "", `The whole cycle: ${counted(cycle[1], "call")}`), element("ol", "", ...listed)));
  }
  parts.push(element("p", "", kind.text));
  if (kind.schema[1]) parts.push(element("div", "schema quiet", ...kind.schema.map((line) => element("code", "", line))));
  byId("detail").replaceChildren(...parts);

  program.querySelectorAll(".used").forEach((row) => row.classList.remove("used"));
  const marked = used.flatMap(([, , span]) => (span ? programRows.slice(span[0], span[1] + 1) : []));
  marked.forEach((row) => row.classList.add("used"));
  if (marked.length === 0) return;
  if (!program.contains(document.activeElement)) enterAt(marked[0]);
  // Only the list may move: scrollIntoView would move the page too.
  const offset = marked[0].offsetTop - program.scrollTop;
  if (offset < 0 || offset + 2 * marked[0].offsetHeight > program.clientHeight) program.scrollTop = marked[0].offsetTop - program.clientHeight / 3;
}

/** The program is one stop for the Tab key. @param {HTMLElement | undefined} row */
function enterAt(row) {
  if (row) program.querySelectorAll("button:not([tabindex='-1'])").forEach((other) => other.setAttribute("tabindex", "-1"));
  row?.removeAttribute("tabindex");
  return row;
}

// Search

/** Spaces, capitals, subscripts and the spelling of operators do not matter. @param {string} text */
function plain(text) {
  const spelt = text.replaceAll("<|", "◁").replaceAll("->", "→").replaceAll("#bot", "⊥").replaceAll("#fail", "F");
  return spelt.normalize("NFKC").replace(/\s/g, "").toLowerCase();
}

/** @type {(wanted: ((node: number) => boolean) | null, visit: Visit) => void} */
function find(wanted, visit) {
  matches = wanted ? [...nodes.keys()].filter(wanted) : [];
  for (const id of ["previous", "next"]) byId(id).toggleAttribute("disabled", matches.length === 0);
  if (matches.length > 0) return showMatch(0, visit);
  byId("found").textContent = wanted ? "No match" : "";
  draw(selected?.item, null, false);
}

/** A search enters the history once, however many letters it has. */
function findText() {
  const [query, isNew] = [plain(search.value), !search.dataset.begun];
  const all = (searchable ??= nodes.map(({ kind, left, verb, right, note, full }) =>
    plain(`${kind.tag}${left}${verb}${right}${note}\0${left}${verb.replace(/[₀-₉ᵢᵣ]/g, "")}${right}\0${full}`)));
  find(query ? (node) => all[node].includes(query) : null, isNew ? "pushState" : "replaceState");
  if (matches.length > 0) search.dataset.begun = "yes";
  const unsearched = query ? nodes.filter(({ left, right, full }) => (full || left + right).includes("…")).length : 0;
  if (unsearched > 0) say(`Too long to search to the end: ${counted(unsearched, "conclusion")}. A greater --width has more.`);
}

/** @type {(index: number, visit?: Visit) => void} */
function showMatch(index, visit = "pushState") {
  if (matches.length === 0) return;
  current = (index + matches.length) % matches.length;
  byId("found").textContent = `${(current + 1).toLocaleString("en")} of ${matches.length.toLocaleString("en")}`;
  show(follow(`#${matches[current]}`), visit);
}

// Events

/** @param {Row} row */
function activate(row) {
  const assumption = row.action ? null : again(row.item);
  if (row.action) row.action();
  else if (assumption) show(assumption, "pushState");
  else toggle(row.item, "replaceState");
}

function unfoldSelected() {
  const place = selected?.action ? undefined : selected?.item;
  if (!place || !unfolds(place)) return say(place && again(place) ? "This step is unfolded above: ↺ leads there." : "Nothing lies under this step.");
  const wasOpen = place.open;
  if (!wasOpen) toggle(place, null);
  const { opened, left } = unfoldBelow(place, ROWS_AT_ONCE);
  draw(place, null);
  if (left > 0) say(`Still folded: ${counted(left, "step")}. Select one to go on from there.`);
  else if (wasOpen && opened === 0) say("All is unfolded, but for c-terms and for steps that are unfolded elsewhere.");
}

/** @type {(budget: number, visit: Visit) => void} */
function restart(budget, visit) {
  root = summit = item(STATEMENTS, null);
  unfoldBelow(summit, budget);
  draw(undefined, visit, false);
}

const goUp = () => root !== summit && show(root, "pushState");
const arrive = () => (location.hash ? show(follow(location.hash), null) : restart(ROWS_AT_FIRST, null));

/** @type {Record<string, (row: Row, index: number) => void>} */
const keys = {
  ArrowDown: (_, index) => select(rows[index + 1]),
  ArrowUp: (_, index) => select(rows[index - 1]),
  Home: () => select(rows[0]),
  End: () => select(rows.at(-1)),
  Enter: activate,
  " ": activate,
  "*": unfoldSelected,
  ArrowRight: (row, index) => (row.item.open && !row.action ? select(rows[index + 1]) : activate(row)),
  ArrowLeft: (row) => {
    const parent = row.action ? row.item : row.item.parent;
    if (row.item.open && !row.action) toggle(row.item, null);
    else if (parent === root) goUp();
    else select(rows.find((other) => other.item === parent));
  },
};

tree.addEventListener("keydown", (event) => {
  if (!selected || !Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key](selected, rows.indexOf(selected));
});

tree.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  const row = rows.find((candidate) => candidate.element.contains(target));
  if (!row || getSelection()?.type === "Range") return;
  // An open step is first selected, so that it can be read without folding it.
  const onlySelect = !row.action && (!unfolds(row.item) || (row.item.open && row !== selected && !target.matches(".twist")));
  select(row, "pushState");
  if (!onlySelect) activate(row);
});

program.addEventListener("keydown", (event) => {
  const index = programRows.findIndex((row) => row === event.target);
  const wanted = { ArrowDown: index + 1, ArrowUp: index - 1, Home: 0, End: programRows.length - 1 }[event.key];
  if (wanted === undefined) return;
  event.preventDefault();
  enterAt(programRows[wanted])?.focus();
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  search.focus();
  search.select();
});

search.addEventListener("input", findText);
search.addEventListener("blur", () => delete search.dataset.begun);
search.addEventListener("keydown", (event) => {
  if (event.key === "Enter") showMatch(current + (event.shiftKey ? -1 : 1));
  if (event.key === "Escape") tree.focus({ preventScroll: true });
});

document.addEventListener("click", (event) => {
  const { statement, row } = /** @type {Element} */ (event.target).closest("button")?.dataset ?? {};
  if (statement) {
    show(follow(`#${roots[Number(statement)]}`), "pushState");
    tree.focus({ preventScroll: true });
  } else if (row) {
    // A guard lies within its equation, and the line of a guard stands for that guard.
    const sizes = allRules.map(([, , span]) => (span && span[0] <= Number(row) && Number(row) <= span[1] ? span[1] - span[0] : NaN));
    const least = sizes.reduce((best, size) => (size < best ? size : best), Infinity);
    search.value = "";
    find((node) => nodes[node].rules.some((rule) => sizes[rule] === least), "pushState");
  }
});

byId("next").addEventListener("click", () => showMatch(current + 1));
byId("previous").addEventListener("click", () => showMatch(current - 1));
byId("unfold").addEventListener("click", unfoldSelected);
byId("fold").addEventListener("click", () => restart(0, "pushState"));
byId("up").addEventListener("click", goUp);
byId("top").addEventListener("click", () => restart(ROWS_AT_FIRST, "pushState"));
// These two buttons vanish, and the keys should go on working.
byId("above").addEventListener("click", () => tree.focus({ preventScroll: true }));
addEventListener("popstate", arrive);

history.scrollRestoration = "manual";
enterAt(programRows[0]);
restart(ROWS_AT_FIRST, null);
if (location.hash) arrive();
