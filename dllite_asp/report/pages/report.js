// The report of `outcomes --html`.

const OPEN = -1, PAGE = 20, LISTED = 12;
const [SHORT, FULL, ASSERTED] = [0, 1, 2];
const decisions = data.decisions.filter((decision) => decision.count !== "1" || !decision.exact);
for (const decision of data.decisions) decision.picks = decision.copies.map(() => OPEN);
const text = (id) => data.assertions[id][SHORT];
function outcomes(isCounted) {
  let count = 1n, exact = true;
  for (const decision of decisions) {
    const open = decision.picks.filter(isCounted).length;
    count *= BigInt(decision.count) ** BigInt(open);
    exact &&= decision.exact || !open;
  }
  return magnitude(count, exact, "outcome");
}

function magnitude(count, exact, noun) {
  const digits = count.toString();
  let shown = `${exact ? "about " : ""}${digits[0]}.${digits.slice(1, 3)} × 10^${digits.length - 1}`;
  if (digits.length <= 21) shown = number(count);
  else if (!(count & (count - 1n))) shown = `2^${count.toString(2).length - 1}`;
  return `${exact ? "" : "at least "}${shown} ${noun}${count === 1n ? "" : "s"}`;
}

function chosen() {
  const result = { kept: [], dropped: [], cost: 0 };
  for (const decision of data.decisions) {
    decision.copies.forEach((copy, index) => {
      const way = decision.alternatives[Math.max(0, decision.picks[index])];
      way.set ??= new Set(way.drops);
      result.cost += way.cost;
      copy.forEach((ids, position) => {
        for (const id of ids) result[way.set.has(position) ? "dropped" : "kept"].push(id);
      });
    });
  }
  return result;
}

const unfolded = new Map();

// A list may be long enough to stall the page, so each click shows ten times as much.
function list(name, title, ids) {
  if (!ids.length) return [];
  const shown = unfolded.get(name) ?? LISTED, unfold = () => { unfolded.set(name, 10 * shown); update(); };
  const items = ids.slice(0, shown).map((id) => make("li", { title: data.assertions[id][FULL] }, text(id)));
  const more = make("button", { class: "link", onclick: unfold }, `… and ${number(ids.length - shown)} more`);
  return [make("h3", {}, title), make("ul", {}, ...items, ids.length > shown && make("li", {}, more))];
}

function update() {
  const { dropped, cost } = chosen();
  const removed = dropped.filter((id) => data.assertions[id][ASSERTED]);
  const derived = dropped.filter((id) => !data.assertions[id][ASSERTED]);
  byId("remaining").textContent = `${outcomes((pick) => pick === OPEN)} left`;
  byId("change").replaceChildren(
    make("h3", { id: "cost" }, `Cost: ${number(cost)}`),
    ...list("removed", `Removed (${number(removed.length)})`, removed),
    ...list("derived", `No longer follows (${number(derived.length)})`, derived),
    ...list("new", "New", data.new),
  );
  for (const decision of decisions) decision.refresh?.();
}

// What sets each alternative apart, with what was written first. No two are cut to the same words.
function describe(decision) {
  const ways = decision.alternatives;
  const always = ways.map((way) => new Set(way.drops)).reduce((a, b) => new Set([...a].filter((each) => b.has(each))));
  const lost = ways.map((way) => way.drops.filter((position) => !always.has(position))
    .flatMap((position) => decision.copies[0][position])
    .sort((a, b) => data.assertions[b][ASSERTED] - data.assertions[a][ASSERTED]));
  for (let shown = 4; ; shown *= 2) {
    const starts = lost.map((ids) => ids.slice(0, shown).map(text).join("; "));
    if (new Set(starts).size === ways.length || lost.every((ids) => ids.length <= shown)) {
      const rest = (ids) => (ids.length > shown ? `; and ${number(ids.length - shown)} more` : "");
      return ways.map((way, index) => (way.concepts ? `keep ${way.concepts}` : `drop ${starts[index]}${rest(lost[index])}`));
    }
  }
}

function paged(container, total, entry, noun) {
  let shown = 0;
  const more = make("button", {});
  const extend = () => {
    for (const end = Math.min(total, shown + PAGE); shown < end; shown++) more.before(entry(shown));
    more.textContent = `Show more ${noun} (${number(total - shown)} left)`;
    more.hidden = shown === total;
  };
  container.append(more);
  more.addEventListener("click", extend);
  extend();
}

function oneByOne(decision, selects) {
  const details = make("details", {}, make("summary", {}, "Choose one by one"));
  const entry = (copy) => {
    const options = decision.alternatives.map((way, index) => make("option", { value: index },
      way.concepts ? `keep ${way.concepts}` : `alternative ${index + 1}`));
    const select = make("select", {}, make("option", { value: OPEN }, "open"), ...options);
    select.value = decision.picks[copy];
    select.addEventListener("change", () => { decision.picks[copy] = Number(select.value); update(); });
    selects.push(select);
    return make("label", {}, make("span", {}, text(decision.copies[copy][0][0])), select);
  };
  details.addEventListener("toggle", () => paged(details, decision.copies.length, entry, "copies"), { once: true });
  return details;
}

function sketch(card) {
  const rows = card.rows.flatMap((row, index) => [index ? "; " : "A conflict: ", wording(row), row.share ? ` (kept in ${row.share})` : ""]);
  return [drawing(card.edges, []), make("p", { class: "hint" }, ...rows)];
}

function heading(decision, position) {
  const copies = decision.copies.length, like = decision.alternatives[0].concepts ? "individuals" : "like decisions";
  return make("h2", {}, `Decision ${position + 1}${copies > 1 ? `: ${number(copies)} ${like}` : ""}`);
}

function large(position) {
  const decision = decisions[position], [way] = decision.alternatives;
  const size = magnitude(BigInt(decision.count), decision.exact, "alternative");
  return make("section", {}, heading(decision, position),
    make("p", {}, `It has ${size}. The cheapest${way.optimal ? "" : " that was found"} costs ${number(way.cost)}.`),
    make("p", { class: "hint" }, "Its most telling conflicts follow, with the least cost of the whole change if a "
      + "candidate is kept and if it is dropped. To decide them, run dllite explore."
      + (decision.shares ? "" : " The shares are missing: the alternatives could not be counted in time.")),
    ...decision.cards.map((card) => conflictCard(card, data.price)));
}

function small(position) {
  const decision = decisions[position], copies = decision.copies.length, selects = [];
  const option = (value, ...content) => make("label", {}, make("input", {
    type: "radio", name: `decision${position}`, value, onchange: () => { decision.picks.fill(value); update(); },
  }), ...content);
  const words = describe(decision);
  const options = decision.alternatives.map((way, index) => option(index,
    make("span", { class: "way" }, words[index]),
    make("span", { class: way.optimal ? "optimal" : "cost" }, `${way.optimal ? "★ optimal · " : ""}cost ${number(way.cost)}`)));
  const legend = make("legend", {}, `${options.length} alternatives${copies > 1 ? ", for each" : ""}`);
  const section = make("section", {}, heading(decision, position), ...decision.cards.flatMap(sketch),
    make("fieldset", {}, legend, option(OPEN, make("span", {}, "leave open")), ...options),
    copies > 1 && oneByOne(decision, selects));
  decision.refresh = () => {
    const alike = decision.picks.every((pick) => pick === decision.picks[0]);
    for (const radio of section.querySelectorAll("input")) radio.checked = alike && Number(radio.value) === decision.picks[0];
    selects.forEach((select, copy) => { select.value = decision.picks[copy]; });
  };
  decision.refresh();
  return section;
}

function pickAll(pickFor) {
  for (const decision of decisions) decision.picks.fill(pickFor(decision));
  update();
}

function save() {
  // An outcome is maximal, so to keep all that it keeps leaves no other.
  const lines = chosen().kept.flatMap((id) => data.names[id] ?? [data.assertions[id][FULL]]).map((name) => `keep ${name}\n`);
  download(new Blob(["version 1\n", ...lines], { type: "text/plain" }), "choice.prefer");
}

byId("optimal").addEventListener("click", () => pickAll(() => 0));
byId("reset").addEventListener("click", () => pickAll(() => OPEN));
byId("save").addEventListener("click", save);
byId("total").textContent = outcomes(() => true);
paged(byId("decisions"), decisions.length, (at) => (decisions[at].large ? large : small)(at), "decisions");
const forced = data.decisions.filter((decision) => !decisions.includes(decision) && decision.cards.length);
if (forced.length) {
  const section = make("section", {}, make("h2", {}, "Conflicts that leave no choice"));
  byId("decisions").append(section);
  paged(section, forced.length, (index) => make("div", {}, ...forced[index].cards.flatMap(sketch)), "conflicts");
}
update();
