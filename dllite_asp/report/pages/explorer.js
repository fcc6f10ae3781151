// The page of `dllite explore`. The server holds the dialogue, and the page draws its latest state.

const LISTED = 8;
const token = new URLSearchParams(location.search).get("token");
const unfolded = new Set();
let state = { version: -1 }, together = true, waiting = Promise.resolve();

async function ask(action, given = {}) {
  const response = await fetch(`/${action}`, { method: "POST", headers: { "X-Token": token }, body: JSON.stringify(given) })
    .catch(() => { throw new Error("The explorer has ended. Start it again with your saved choices as --prefer."); });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

// One request after the other, in the order of the clicks.
function inTurn(work) {
  waiting = waiting.then(async () => {
    document.body.ariaBusy = "true";
    byId("error").textContent = "";
    await work().catch((error) => { byId("error").textContent = error.message; });
    document.body.ariaBusy = "false";
  });
}

const act = (action, given) => inTurn(async () => show(await (await ask(action, given)).json()));
const fetchAs = (action, name) => inTurn(async () => download(await (await ask(action)).blob(), name));
const decide = (row, answer) => act("decide", { id: row.id, answer, together });

function likeIndividuals(rows) {
  const like = Math.max(...rows.map((row) => row.like));
  const addsUp = rows.every((row) => row.independent || row.like === 1);
  return like > 1 && make("label", { class: "together" },
    make("input", { type: "checkbox", checked: together ? "" : null, onchange: toggleTogether, "data-focus": `all ${rows[0].id}` }),
    `Decide all ${number(like)} cases like this together${together && !addsUp ? "; the prices are for this one" : ""}`);
}

// Where like cases are independent, each of them adds the same.
function pricedAsAsked(row) {
  if (!(together && row.independent && row.other)) return row;
  return { ...row, other: { ...row.other, cost: state.price.cost + row.like * (row.other.cost - state.price.cost) } };
}

function toggleTogether() {
  together = !together;
  draw();
}

function list(name, entries, total, item) {
  const shown = unfolded.has(name) ? entries : entries.slice(0, LISTED);
  const rest = total - shown.reduce((sum, entry) => sum + 1 + entry.like, 0);
  const more = shown.length < entries.length
    ? make("button", { class: "link", onclick: () => { unfolded.add(name); draw(); } }, `and ${number(rest)} more`)
    : `and ${number(rest)} more`;
  return make("ul", { class: name }, ...shown.map(item), rest > 0 && make("li", { class: "rest" }, more));
}

function difference(name, title, part) {
  if (!part) return [make("h3", {}, `${title}: …`)];
  if (!part.total) return [];
  return [make("h3", {}, `${title} (${number(part.total)})`),
    list(name, part.entries, part.total, (entry) => make("li", {}, wording(entry)))];
}

function losses(lost) {
  if (!lost || !state.removed.total) return [];
  if (!lost.total) return [make("p", { class: "hint" }, `${lost.words}.`)];
  return [make("h3", {}, "Lost"), make("p", { class: "hint" }, `${lost.words}. The topmost:`),
    list("lost", lost.entries, lost.total, (entry) => make("li", {}, wording(entry)))];
}

function forcedEntry(entry) {
  const others = entry.because.flatMap((other, index) => [index ? "; " : "", wording(other)]);
  if (entry.protected) others.push(`${others.length ? ", given " : ""}what is protected`);
  let why = [entry.kept ? "Nothing that can stay needs it to go." : "To keep it would leave nothing to force out what you dropped."];
  if (others.length) why = ["It conflicts with ", ...others, entry.kept ? ", which goes." : "."];
  else if (!state.steps.length) why = ["It is contradictory, or the rules forbid it."];
  return make("li", { class: entry.kept ? "stays" : "goes" }, make("b", {}, entry.kept ? "stays " : "goes "),
    wording(entry), make("div", { class: "hint" }, ...why));
}

function forced() {
  const title = state.steps.length ? "Forced by your last choice" : "Lost in every outcome";
  if (!state.forced) return [make("h2", {}, title), make("p", { class: "hint" }, state.busy ? "…" : "This could not be worked out in time.")];
  const { entries, total } = state.forced;
  return [make("h2", {}, `${title} (${number(total)})`), list("forced", entries, total, forcedEntry)];
}

function turned() {
  if (!state.turned) return "";
  const { extra, kept, dropped } = state.turned;
  if (!kept && !dropped) return "Your last choice left the result as it was.";
  return `Your last choice brought ${number(kept)} back and cost ${number(dropped)} others: ${extra < 0 ? "−" : "+"}${number(Math.abs(extra))}.`;
}

function conflicts() {
  const cards = state.cards.map((card) =>
    conflictCard({ ...card, rows: card.rows.map(pricedAsAsked) }, state.price, decide, likeIndividuals(card.rows)));
  if (state.single) {
    return [make("article", { id: "settled" }, make("h3", {}, "Nothing is left to decide."), "Save your choices, or download the result.")];
  }
  const more = make("button", { id: "more", onclick: () => act("more") }, "More conflicts");
  const missing = make("p", { class: "hint" }, "The shares are missing: the outcomes could not be counted in time.");
  return [...cards, ...(state.more ? [more] : []), ...(state.shares || state.busy ? [] : [missing])];
}

function found() {
  const { rows, total } = state.found;
  if (!byId("search").value.trim()) return [];
  const title = total ? `${number(total)} in dispute${total > rows.length ? `; the first ${rows.length}` : ""}` : "Nothing in dispute matches. All else stays.";
  return [make("article", {}, make("h3", {}, title), likeIndividuals(rows), ...rows.map((row) => candidateRow(pricedAsAsked(row), state.price, decide)))];
}

function draw() {
  // The focus stays on its button or, if that is gone, in its place.
  const sides = () => [...document.querySelectorAll("[data-focus]:enabled")];
  const focused = document.activeElement.dataset.focus, place = sides().indexOf(document.activeElement);
  const count = state.count ?? (state.busy ? "Counting outcomes" : "Uncounted outcomes");
  byId("count").textContent = `${count[0].toUpperCase()}${count.slice(1)}${state.count && state.steps.length ? " left" : ""}`;
  byId("cost").textContent = state.cost;
  byId("proof").textContent = state.price.proven ? "No outcome that is left costs less." : "The cheapest found so far, not proven optimal.";
  byId("turned").textContent = turned();
  byId("working").hidden = !state.busy;
  byId("undo").disabled = !state.steps.length;
  byId("accept").disabled = state.single;
  if (state.caveats.length) {
    byId("error").textContent = `Not proven for full OWL. ${state.caveats.join(" ")}`;
  }
  if (state.failure) byId("error").textContent = state.failure;
  byId("found").replaceChildren(...found());
  byId("conflicts").replaceChildren(...conflicts());
  byId("forced").replaceChildren(...forced());
  byId("forced").hidden = state.forced?.total === 0;
  byId("choices").replaceChildren(...state.steps.map((step) => make("li", {}, make("b", {}, `${step.verb} `), step.entry && wording(step.entry))).reverse());
  byId("choices").parentNode.hidden = !state.steps.length;
  const derived = state.dropped - state.removed.total;
  byId("change").replaceChildren(
    ...difference("removed", "Removed", state.removed),
    make("p", { class: "hint" }, derived > 0 ? `${plural(derived, "consequence")} no longer follow${derived === 1 ? "s" : ""}.` : ""),
    ...losses(state.lost),
    ...difference("rescued", "Rescued", state.rescued),
    ...difference("added", "New", state.added));
  if (focused) (sides().find((each) => each.dataset.focus === focused) ?? sides()[Math.min(place, sides().length - 1)])?.focus({ preventScroll: true });
  document.body.dataset.steps = state.steps.length;
  document.body.dataset.busy = state.busy;
}

function show(latest) {
  if (latest.version <= state.version) return;
  state = latest;
  // A button that is replaced between press and release would lose its click.
  if (!document.querySelector("main :active")) draw();
}

function move(step) {
  const rows = [...document.querySelectorAll(".row:not(.fixed)")], at = rows.indexOf(document.activeElement.closest(".row"));
  rows[Math.max(0, Math.min(rows.length - 1, at + step))]?.querySelector(".now").focus();
}

const answer = (side) => document.activeElement.closest(".row")?.querySelector(`.${side}`).click();
const KEYS = {
  ArrowDown: () => move(1), ArrowUp: () => move(-1), k: () => answer("keep"), d: () => answer("drop"),
  u: () => act("undo"), a: toggleTogether, "/": () => byId("search").select(),
};

document.addEventListener("keydown", (event) => {
  const isTyping = event.target === byId("search") && event.key !== "ArrowDown";
  if (event.key === "Escape") document.activeElement.blur();
  if (isTyping || event.ctrlKey || event.metaKey || event.altKey || !Object.hasOwn(KEYS, event.key)) return;
  event.preventDefault();
  KEYS[event.key]();
});
document.addEventListener("pointerup", () => setTimeout(() => state.version >= 0 && draw()));
byId("search").addEventListener("input", () => act("search", { text: byId("search").value }));
byId("identifiers").addEventListener("change", (event) => document.body.classList.toggle("identified", event.target.checked));
byId("undo").addEventListener("click", () => act("undo"));
byId("accept").addEventListener("click", () => act("accept"));
byId("save").addEventListener("click", () => fetchAs("choices", "choices.prefer"));
byId("download").addEventListener("click", () => fetchAs("result", data.result));
byId("resume").addEventListener("click", () => byId("file").click());
byId("file").addEventListener("change", async () => {
  const [file] = byId("file").files;
  if (file) act("resume", { name: file.name, text: await file.text() });
  byId("file").value = "";
});

(async () => {
  for (;;) show(await (await ask("state", { after: state.version })).json());
})().catch((error) => { byId("error").textContent = error.message; });
