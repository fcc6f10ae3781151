// A conflict with a row for each of its assertions, and the price of keeping and of dropping it.

// What is cut from a long IRI, or hidden by a label, is in the identifier.
const brief = (text) => text.replace(/<[^<>\s]{30,}([/#][^<>\s/#]+)>/g, "<…$1>");
const identifierOf = (entry) => entry.identifier ?? (brief(entry.text) === entry.text ? null : entry.text);

function wording(entry) {
  const text = make("span", { class: "assertion", title: identifierOf(entry) }, brief(entry.text));
  return entry.like ? make("span", {}, text, make("span", { class: "hint" }, ` and ${number(entry.like)} more`)) : text;
}

function priceOf(row, keep, price, isLive) {
  const own = row.kept === keep ? price : row.other;
  if (own === undefined) return row.chosen || row.unpriced || !isLive ? "?" : "…";
  return own === null ? "—" : `${own.proven ? "" : "≤ "}${number(own.cost)}`;
}

// With `decide`, the prices are buttons.
function candidateRow(row, price, decide) {
  const isFixed = row.origin === "new" || row.origin === "protected";
  const side = (keep) => {
    const answer = keep ? "keep" : "drop", isNow = row.kept === keep, isOut = !isNow && row.other === null;
    const words = [`${answer} `, make("b", {}, priceOf(row, keep, price, Boolean(decide)))];
    const style = `side ${answer}${isNow ? " now" : ""}${isOut ? " out" : ""}`;
    if (!decide) return make("span", { class: style }, ...words);
    const isChosen = row.chosen && isNow;
    return make("button", {
      class: style, "aria-pressed": isChosen, disabled: isOut ? "" : null, "data-focus": `${answer} ${row.id}`,
      title: isOut ? "No outcome that is left does that" : isChosen ? "Take this choice back" : null,
      onclick: () => decide(row, isChosen ? "reopen" : answer),
    }, ...words);
  };
  return make("div", { class: `row${row.kept ? "" : " gone"}${isFixed ? " fixed" : ""}` },
    make("span", { class: "said" }, wording({ ...row, like: 0 }),
      row.origin !== "asserted" && make("span", { class: `tag ${row.origin}` }, row.origin),
      identifierOf(row) && make("span", { class: "identifier" }, identifierOf(row))),
    row.share && make("span", { class: "share", title: "The share of the outcomes that keep it" }, `kept in ${row.share}`),
    ...(isFixed ? [] : [side(true), side(false)]));
}

const opened = new Set();

function conflictCard(card, price, decide, ...more) {
  const picture = drawing(card.edges, card.rows);
  const rows = card.rows.map((row, position) => {
    const element = candidateRow(row, price, decide), edge = picture.querySelector(`[data-row="${position}"]`);
    for (const [event, isLit] of [["mouseenter", true], ["focusin", true], ["mouseleave", false], ["focusout", false]]) {
      element.addEventListener(event, () => edge?.classList.toggle("lit", isLit));
    }
    return element;
  });
  const harm = card.empty ? `Together these leave ${card.empty} empty` : "These contradict each other";
  // What is protected is in the drawing, and would bury the rows that can be decided.
  const [given, told] = [true, false].map((is) => rows.filter((_, at) => (card.rows[at].origin === "protected") === is));
  const key = JSON.stringify(card.edges);
  const folded = given.length && make("details", {
    open: opened.has(key) ? "" : null, ontoggle: (event) => (event.target.open ? opened.add(key) : opened.delete(key)),
  }, make("summary", { class: "hint" }, `and ${number(given.length)} protected`), ...given);
  return make("article", {}, make("h3", {}, harm), ...more, picture, ...told, folded);
}
