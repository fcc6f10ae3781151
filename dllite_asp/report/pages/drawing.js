// A conflict as a small graph.

const WIDEST = 720, LONGEST = 34;

// Each name gets a layer, so that arrows point forwards. What clashes meets in one layer.
function layersOf(edges) {
  const depths = new Map(edges.flatMap(([from, to]) => [[from, 0], [to, 0]]));
  const isEnd = (name) => !edges.some(([from, , kind]) => from === name && kind !== "clash");
  for (let round = 1; round < depths.size; round++) {
    for (const [from, to, kind] of edges) {
      if (kind !== "clash") depths.set(to, Math.min(depths.size, Math.max(depths.get(to), depths.get(from) + 1)));
    }
  }
  for (const [from, to, kind] of edges) {
    const depth = Math.max(depths.get(from), depths.get(to));
    if (kind === "clash" && isEnd(from) && isEnd(to)) depths.set(from, depth).set(to, depth);
  }
  const lanes = new Map();
  return [...new Set(depths.values())].sort((a, b) => a - b).map((depth) => {
    const lane = (name) => lanes.get(edges.find(([from, to]) => to === name && lanes.has(from))?.[0]) ?? 0;
    const layer = [];
    for (const name of [...depths.keys()].filter((each) => depths.get(each) === depth)) {
      let free = lane(name);
      while (layer[free] !== undefined) free++;
      layer[free] = name;
    }
    layer.forEach((name, index) => lanes.set(name, index));
    return layer;
  });
}

// A label is told by its start, and an identifier by its end.
function short(whole) {
  const name = brief(whole);
  if (name.length <= LONGEST) return name;
  return name.includes("'") ? `${name.slice(0, LONGEST - 1)}…` : `…${name.slice(1 - LONGEST)}`;
}
const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: "13px system-ui, sans-serif" });
const widthOf = (names) => 16 + Math.max(...names.flat().map((name) => ruler.measureText(short(name)).width));
const stateOf = (row) => (!row || row.origin === "protected" || row.origin === "new" ? "" : row.kept ? "stays" : "gone");

// From left to right if that fits, and else upwards, as a hierarchy is drawn.
function boxesOf(layers) {
  const upright = layers.reduce((sum, layer) => sum + widthOf(layer) + 44, 0) > WIDEST;
  const boxes = new Map();
  let x = 2;
  layers.forEach((layer, depth) => {
    const width = widthOf(upright ? layers : layer);
    layer.forEach((name, lane) => boxes.set(name, upright
      ? { x: 2 + lane * (width + 60), y: 16 + 46 * (layers.length - 1 - depth), width }
      : { x, y: 36 + 44 * lane, width }));
    x += width + 44;
  });
  return { boxes, upright };
}

function route(a, b, isClash, upright, boxes) {
  const [aRight, bRight] = [a.x + a.width, b.x + b.width];
  const [aMiddle, bMiddle] = [a.x + a.width / 2, b.x + b.width / 2];
  const others = boxes.filter((box) => box !== a && box !== b);
  const isBetween = (axis, box) => (box[axis] - a[axis]) * (box[axis] - b[axis]) < 0;
  const around = `M${aRight} ${a.y - 4} C${aRight + 40} ${a.y - 8} ${bRight + 40} ${b.y + 8} ${bRight} ${b.y + 4}`;
  if (upright) {
    if (a.x === b.x && (isClash || others.some((box) => box.x === a.x && isBetween("y", box)))) return around;
    if (a.y === b.y) return `M${Math.min(aRight, bRight)} ${a.y} H${Math.max(a.x, b.x)}`;
    const isAlone = !others.some((box) => box.y === a.y);
    if (a.x < b.x && a.y > b.y && isAlone) return `M${aRight} ${a.y} Q${bMiddle} ${a.y} ${bMiddle} ${b.y + 14}`;
    return `M${aMiddle} ${a.y - 13} L${bMiddle} ${b.y + 14}`;
  }
  if (a.x === b.x) return around;
  const isHidden = others.some((box) => box.y === a.y && box.y === b.y && isBetween("x", box));
  if (!isClash && !isHidden) return `M${aRight} ${a.y} L${b.x - 2} ${b.y}`;
  return `M${aMiddle} ${a.y - 13} C${aMiddle} ${a.y - 40} ${bMiddle} ${b.y - 40} ${bMiddle} ${b.y - 14}`;
}

// `rows` are the assertions that the edges stand for.
function drawing(edges, rows) {
  const { boxes, upright } = boxesOf(layersOf(edges));
  const lines = edges.map(([from, to, kind, row]) => make("path", {
    d: route(boxes.get(from), boxes.get(to), kind === "clash", upright, [...boxes.values()]),
    class: `${kind} ${stateOf(rows[row])}`,
    "data-row": row,
    ...(kind === "clash" ? {} : { "marker-end": "url(#head)" }),
  }));
  const nodes = [...boxes].map(([name, box]) => make("g", {},
    make("title", {}, name),
    make("rect", { x: box.x, y: box.y - 13, width: box.width, height: 26, rx: 6 }),
    make("text", { x: box.x + box.width / 2, y: box.y + 4, "text-anchor": "middle" }, short(name))));
  const head = make("marker", { id: "head", markerUnits: "userSpaceOnUse", markerWidth: 10, markerHeight: 10, refX: 8, refY: 5, orient: "auto" },
    make("path", { d: "M0 1 L9 5 L0 9 Z" }));
  const width = 44 + Math.max(...[...boxes.values()].map((box) => box.x + box.width));
  const height = 18 + Math.max(...[...boxes.values()].map((box) => box.y));
  return make("svg", { viewBox: `0 0 ${width} ${height}`, width, height, role: "img", "aria-label": "The conflict" },
    head, ...lines, ...nodes);
}
