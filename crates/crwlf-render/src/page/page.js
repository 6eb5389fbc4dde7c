// Draws the unfolded part of a derivation. Names reach the document only as text nodes.

/**
 * @typedef {object} Explanation A rule of the calculus, a derived rule, or a part of a run.
 * @property {string} tag
 * @property {string} title
 * @property {boolean | null} succeeds
 * @property {string} premises
 * @property {string} conclusion
 * @property {string} text
 */

/**
 * @typedef {object} Data
 * @property {Explanation[]} explanations
 * @property {string[]} texts
 * @property {number[]} roots The node of each statement.
 * @property {number[][]} nodes Breadth first. Each has the fields below, and then its premises.
 * @property {[number, string, string][]} rules The position, name and text of each program rule in use.
 */

/**
 * @typedef {object} Item One place of a node in the tree. A shared node has several.
 * @property {number} node
 * @property {Item | null} parent
 * @property {number} level
 * @property {boolean} open
 * @property {number} first How many premises come before `children`.
 * @property {Item[]} children
 */

/**
 * @typedef {object} Row
 * @property {Item} item For a row that is not a step, the step that it stands under.
 * @property {HTMLElement} element
 * @property {(() => void) | null} action What a row that is not a step does.
 */

// PROGRAM_RULE and STEP count from 1, with 0 for none. LEFT to NOTE are positions in `texts`.
const [RULE, LEFT, VERB, RIGHT, NOTE, PROGRAM_RULE, STEP, TRIVIAL, OMITTED, PREMISES] = Array(10).keys();
/** The node that has the statements as its premises. */
const STATEMENTS = -1;
/** How many premises appear at a time. */
const PAGE = 200;
/** How many levels are drawn. Going deeper hides those on top. */
const LEVELS = 16;
const ROWS_AT_FIRST = 30;
const ROWS_AT_ONCE = 600;

/** @param {string} id */
function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/** @type {Data} */
const data = JSON.parse(byId("data").textContent ?? "");
const { nodes, texts } = data;
const tree = byId("tree");
const search = /** @type {HTMLInputElement} */ (byId("search"));

/** The first node that has each node as a premise, and the length of that way from a statement. */
const parents = new Int32Array(nodes.length).fill(STATEMENTS);
const depths = new Int32Array(nodes.length).fill(-1);
const uses = new Int32Array(nodes.length);
data.roots.forEach((root) => (depths[root] = 0));
nodes.forEach((_, node) => {
  for (const premise of premises(node)) {
    uses[premise]++;
    if (depths[premise] < 0) [parents[premise], depths[premise]] = [node, depths[node] + 1];
  }
});

/** The item that is not drawn, and whose children are the top rows. */
let root = item(STATEMENTS, null);
/** @type {Row[]} */
let rows = [];
/** @type {Row | undefined} */
let selected;
/** @type {number[]} */
let matches = [];
let matching = new Set(matches);
let current = 0;
/** @type {string[] | undefined} */
let searchable;

/** @param {number} node */
function premises(node) {
  return node === STATEMENTS ? data.roots : nodes[node].slice(PREMISES);
}

/** @param {number} node */
function unfolds(node) {
  return nodes[node].length > PREMISES || nodes[node][OMITTED] > 0;
}

/**
 * @param {number} count
 * @param {string} noun
 */
function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/**
 * @param {string} name
 * @param {string} className
 * @param {(Node | string)[]} content
 */
function element(name, className, ...content) {
  const made = document.createElement(name);
  made.className = className;
  made.append(...content);
  return made;
}

// The tree

/**
 * @param {number} node
 * @param {Item | null} parent
 * @returns {Item}
 */
function item(node, parent) {
  return { node, parent, level: parent ? parent.level + 1 : -1, open: false, first: 0, children: [] };
}

/**
 * Unfolds an item, with the page of premises that holds `wanted`.
 * @param {Item} parent
 * @param {number} [wanted] A position among the premises.
 */
function open(parent, wanted = parent.first) {
  parent.open = true;
  if (wanted >= parent.first && wanted < parent.first + parent.children.length) return;
  parent.first = wanted - (wanted % PAGE);
  parent.children = premises(parent.node)
    .slice(parent.first, parent.first + PAGE)
    .map((node) => item(node, parent));
}

/**
 * Unfolds level by level while the rows last. Shared steps unfold once, and c-terms only on request.
 * @param {Item} start
 * @param {number} budget
 */
function unfoldBelow(start, budget) {
  const seen = new Set();
  const queue = [start];
  for (const next of queue) {
    if (next !== start) {
      const size = nodes[next.node].length - PREMISES;
      if (!unfolds(next.node) || nodes[next.node][TRIVIAL] || seen.has(next.node)) continue;
      if (queue.length + size > budget || next.level + 1 >= LEVELS) break;
    }
    seen.add(next.node);
    open(next);
    queue.push(...next.children);
  }
}

/**
 * Shows a node at the end of a way down from a statement, without the top of a long way.
 * @param {number[]} way
 */
function reveal(way) {
  let start = root.node === STATEMENTS ? 0 : way.indexOf(root.node) + 1;
  const isBelowRoot = root.node === STATEMENTS || (start > 0 && start < way.length);
  if (!isBelowRoot || way.length - start > LEVELS) {
    start = way.length > LEVELS ? way.length - LEVELS / 2 : 0;
    root = item(start > 0 ? way[start - 1] : STATEMENTS, null);
  }
  let place = root;
  for (const node of way.slice(start)) {
    const position = premises(place.node).indexOf(node);
    open(place, position);
    place = place.children[position - place.first];
  }
  draw(place);
  return place;
}

/**
 * The shortest way from a statement to a node.
 * @param {number} node
 */
function wayTo(node) {
  const way = [];
  for (let at = node; at !== STATEMENTS; at = parents[at]) way.push(at);
  return way.reverse();
}

/** @param {Item} place */
function toggle(place) {
  if (!unfolds(place.node)) return;
  if (place.open) {
    place.open = false;
  } else {
    if (place.level + 1 >= LEVELS) {
      const way = [];
      for (let at = place; at.parent; at = at.parent) way.unshift(at.node);
      root = item(way[LEVELS / 2 - 1], null);
      place = reveal(way);
    }
    open(place);
  }
  draw(place);
}

/** @param {number} node */
function sentence(node) {
  const [left, verb, right] = [LEFT, VERB, RIGHT].map((field) => texts[nodes[node][field]]);
  const result = element("span", right === "{F}" ? "failure" : "", right);
  return element("code", "", left, " ", element("span", "verb", verb), " ", result);
}

/** @param {number} node */
function tag(node) {
  const { tag: text, title, succeeds } = data.explanations[nodes[node][RULE]];
  const made = element("span", `tag ${succeeds === null ? "" : succeeds ? "good" : "bad"}`, text);
  made.title = title;
  return made;
}

/**
 * @param {Item} place
 * @param {number} level
 * @param {HTMLElement} made
 * @param {(() => void) | null} action
 */
function addRow(place, level, made, action) {
  made.id = `row-${rows.length}`;
  made.role = "treeitem";
  made.ariaLevel = String(level + 1);
  made.style.setProperty("--level", String(level));
  made.prepend(element("span", "twist"));
  rows.push({ item: place, element: made, action });
}

/**
 * Whether an item stands under itself.
 * @param {Item} place
 */
function closesCycle(place) {
  for (let above = place.parent; above; above = above.parent) if (above.node === place.node) return true;
  return false;
}

/** @param {Item} parent */
function addRowsUnder(parent) {
  const noun = parent.node === STATEMENTS ? "statement" : "premise";
  const end = parent.first + parent.children.length;
  /** @type {(count: number, side: string, wanted: number) => void} */
  const addPager = (count, side, wanted) => {
    if (count === 0) return;
    addRow(parent, parent.level + 1, element("div", "row more", counted(count, `${side} ${noun}`)), () => {
      open(parent, wanted);
      draw(parent.children[wanted - parent.first]);
    });
  };
  addPager(parent.first, "earlier", parent.first - 1);
  for (const child of parent.children) {
    const body = element("span", "body", sentence(child.node), element("span", "note", texts[nodes[child.node][NOTE]]));
    if (closesCycle(child)) body.append(element("span", "again", "↺ back to a step above"));
    const made = element("div", matching.has(child.node) ? "row match" : "row", tag(child.node), body);
    if (unfolds(child.node)) made.ariaExpanded = String(child.open);
    addRow(child, child.level, made, null);
    if (child.open) addRowsUnder(child);
  }
  addPager(premises(parent.node).length - end, "later", end);
  const omitted = parent.node === STATEMENTS ? 0 : nodes[parent.node][OMITTED];
  if (omitted > 0) {
    addRow(parent, parent.level + 1, element("div", "row cut", `… ${counted(omitted, noun)} left out of this page`), () => {});
  }
}

/**
 * @param {Item | undefined} chosen
 * @param {boolean} [scroll]
 */
function draw(chosen, scroll = true) {
  rows = [];
  addRowsUnder(root);
  const drawn = document.createDocumentFragment();
  rows.forEach((row) => drawn.append(row.element));
  tree.replaceChildren(drawn);
  byId("above").hidden = root.node === STATEMENTS;
  if (root.node !== STATEMENTS) byId("hidden-levels").textContent = `Hidden above: ${counted(depths[root.node] + 1, "level")}.`;
  select(rows.find((row) => row.item === chosen && !row.action) ?? rows[0], scroll);
}

/**
 * @param {Row | undefined} row
 * @param {boolean} [scroll]
 */
function select(row, scroll = true) {
  if (!row) return;
  selected?.element.removeAttribute("aria-selected");
  selected = row;
  row.element.ariaSelected = "true";
  tree.setAttribute("aria-activedescendant", row.element.id);
  if (!row.action) explain(row.item.node);
  if (scroll) row.element.scrollIntoView({ block: "nearest" });
}

// The selected step

/** @param {number} node */
function explain(node) {
  const { title, text, ...schema } = data.explanations[nodes[node][RULE]];
  const step = nodes[node][STEP] ? `step ${nodes[node][STEP] - 1}` : "implicit";
  const shared = uses[node] > 1 ? ` · a premise in ${counted(uses[node], "place")}` : "";
  const detail = byId("detail");
  detail.replaceChildren(
    element("h3", "", `${title} `, element("small", "", step + shared)),
    sentence(node),
    element("p", "", text),
  );
  if (schema.conclusion) detail.append(element("div", "schema quiet", element("code", "", schema.premises), element("code", "", schema.conclusion)));

  const program = byId("program");
  program.querySelector(".used")?.classList.remove("used");
  if (!nodes[node][PROGRAM_RULE]) return;
  const [position, ruleName, ruleText] = data.rules[nodes[node][PROGRAM_RULE] - 1];
  detail.children[1].after(element("div", "instance", element("small", "", ruleName), element("code", "", ruleText)));
  const listed = program.querySelector(`[data-rule="${position}"]`);
  if (!(listed instanceof HTMLElement)) return;
  listed.classList.add("used");
  // Only the list may move: scrollIntoView would move the page too.
  const offset = listed.offsetTop - program.scrollTop;
  if (offset < 0 || offset + listed.offsetHeight > program.clientHeight) program.scrollTop = listed.offsetTop - program.clientHeight / 2;
}

// Search

/**
 * Spaces, capitals and the spelling of operators do not matter.
 * @param {string} text
 */
function plain(text) {
  const spelt = text.replaceAll("<|", "◁").replaceAll("->", "→").replaceAll("#bot", "⊥").replaceAll("#fail", "F");
  return spelt.replace(/[\s₀-₉]/g, "").toLowerCase();
}

/** @param {((node: number) => boolean) | null} wanted */
function find(wanted) {
  matches = wanted ? [...nodes.keys()].filter(wanted) : [];
  matching = new Set(matches);
  for (const id of ["previous", "next"]) byId(id).toggleAttribute("disabled", matches.length === 0);
  if (matches.length > 0) return showMatch(0);
  byId("found").textContent = wanted ? "No match" : "";
  draw(selected?.item, false);
}

function findText() {
  const query = plain(search.value);
  const plainTexts = (searchable ??= texts.map(plain));
  find(query ? (node) => nodes[node].slice(LEFT, NOTE + 1).map((text) => plainTexts[text]).join("").includes(query) : null);
}

/** @param {number} index */
function showMatch(index) {
  if (matches.length === 0) return;
  current = (index + matches.length) % matches.length;
  byId("found").textContent = `${(current + 1).toLocaleString("en")} of ${matches.length.toLocaleString("en")}`;
  reveal(wayTo(matches[current]));
}

// Events

/** @param {Row} row */
function activate(row) {
  if (row.action) row.action();
  else toggle(row.item);
}

function unfoldSelected() {
  if (!selected || selected.action || !unfolds(selected.item.node)) return;
  if (!selected.item.open) toggle(selected.item);
  unfoldBelow(selected.item, ROWS_AT_ONCE);
  draw(selected.item);
}

/** @param {number} budget */
function restart(budget) {
  root = item(STATEMENTS, null);
  unfoldBelow(root, budget);
  draw(undefined, false);
}

function goUp() {
  if (root.node !== STATEMENTS) reveal(wayTo(root.node));
}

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
    if (row.item.open && !row.action) toggle(row.item);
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
  const onlySelect = row.item.open && !row.action && row !== selected && !target.matches(".twist");
  select(row);
  if (!onlySelect) activate(row);
});

document.addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === search || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  search.focus();
  search.select();
});

search.addEventListener("input", findText);
search.addEventListener("keydown", (event) => {
  if (event.key === "Enter") showMatch(current + (event.shiftKey ? -1 : 1));
  if (event.key === "Escape") tree.focus({ preventScroll: true });
});

document.addEventListener("click", (event) => {
  const { statement, rule } = /** @type {Element} */ (event.target).closest("button")?.dataset ?? {};
  if (statement && Number(statement) < data.roots.length) {
    reveal([data.roots[Number(statement)]]);
    tree.focus({ preventScroll: true });
  } else if (rule) {
    search.value = "";
    find((node) => data.rules[nodes[node][PROGRAM_RULE] - 1]?.[0] === Number(rule));
  }
});

byId("next").addEventListener("click", () => showMatch(current + 1));
byId("previous").addEventListener("click", () => showMatch(current - 1));
byId("unfold").addEventListener("click", unfoldSelected);
byId("fold").addEventListener("click", () => restart(0));
byId("up").addEventListener("click", goUp);
byId("top").addEventListener("click", () => restart(ROWS_AT_FIRST));

restart(ROWS_AT_FIRST);
