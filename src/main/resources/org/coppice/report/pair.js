// One pair of a Matrix: its values, its curves (see PairCurves) and its trees.
"use strict";

const LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/", GAP = 4095;

function sampledMarks(curves, cells) {
  const stored = cells.map(cell => curves.pairs[cell]).find(Boolean);
  if (!stored) return null;
  const [gridNumber, [low, step], packed] = stored;
  const x = curves.grids[gridNumber];
  const heights = d3.range(0, packed.length, 2).map(i => 64 * LETTERS.indexOf(packed[i]) + LETTERS.indexOf(packed[i + 1]))
    .map(level => level === GAP ? null : low + level * step);
  return curves.styles.map(style => style.kind === "across" ? style
    : ({...style, x, y: heights.splice(0, x.length), y2: style.kind === "band" ? heights.splice(0, x.length) : []}))
    .filter(mark => mark.y.some(height => height !== null));
}

function weightedMarks(curves, matrix, a, b) {
  const weights = matrix.layers.map(layer => valueOf(matrix, layer.values, a, b) ?? 0);
  const shapes = curves.shapeOf.map(numbers => curves.shapes[numbers[numbers.length > 1 ? a * matrix.species.length + b : 0]]);
  if (weights.some((weight, layer) => weight && !shapes[layer])) return null;
  const x = curves.x, zero = x.map(() => 0);
  const y = x.map((_, i) => d3.sum(weights, (weight, layer) => weight && weight * shapes[layer][i]));
  return [
    {kind: "band", x, y: zero, y2: y.map(v => Math.max(0, v)), colour: BLUE, opacity: 0.3, name: "attraction"},
    {kind: "band", x, y: zero, y2: y.map(v => Math.min(0, v)), colour: VERMILION, opacity: 0.3, name: "repulsion"},
    {kind: "line", x, y, colour: INK, size: 1.6, opacity: 1}];
}

function curvePanel(curves, matrix, a, b, width) {
  const count = matrix.species.length;
  const marks = curves.shapes ? weightedMarks(curves, matrix, a, b) : sampledMarks(curves, [a * count + b, ...(curves.eitherWay ? [b * count + a] : [])]);
  if (!marks) return element("p", "aside", curves.missing);
  // A logarithmic axis is that of a short ladder, so each of its distances gets a tick.
  const ladder = curves.xKind === "log" ? {kind: "log", ticks: marks[0].x, texts: marks[0].x.map(shown)} : {};
  return element("div", "curve", legend(marks), drawPanel({title: curves.title, size: [width, 250], margins: [26, 18, 44, 62],
    x: {label: curves.xLabel, ...ladder}, y: {label: curves.yLabel}, marks}));
}

/** The pair's trees in the plot that has most of them, drawn from the stem map's sample. */
function pairMap(stems, names, width) {
  const colours = [INK, ORANGE];
  const marksIn = panel => names.flatMap((name, i) => panel.marks.filter(mark => mark.species === name)
    .map(mark => ({...mark, name, colour: colours[i], opacity: 0.85})));
  const treesIn = panel => d3.sum(marksIn(panel), mark => mark.x.length);
  const panel = d3.greatest(stems.panels, treesIn);
  const trees = marksIn(panel).map(mark => ({...mark, size: treesIn(panel) > 1500 ? 1.2 : 2})).sort((p, q) => q.x.length - p.x.length);
  const extent = axis => Math.abs(axis.domain[1] - axis.domain[0]);
  const unit = Math.min((width - 20) / extent(panel.x), 214 / extent(panel.y));
  const hidden = axis => ({...axis, ticks: []});
  return element("div", "", legend(trees), drawPanel({title: ["Trees on the stem map", panel.title].filter(Boolean).join(": "), boxed: true,
    size: [width, 30 + unit * extent(panel.y)], margins: [26, width - 10 - unit * extent(panel.x), 4, 10], x: hidden(panel.x), y: hidden(panel.y),
    marks: [...panel.marks.filter(mark => mark.kind === "line"), ...trees]}));
}

function saveButton(holder) {
  const button = element("button", "", "Save as SVG");
  button.addEventListener("click", () => holder.querySelectorAll(".curve svg").forEach(svg => {
    const link = element("a");
    link.href = "data:image/svg+xml;charset=utf-8," + encodeURIComponent(new XMLSerializer().serializeToString(svg));
    link.download = "pair.svg";
    link.click();
  }));
  return button;
}

/** The box under a matrix. After a click on a cell it stays in sight, until it is closed. */
function pairView(matrix, stems) {
  const body = element("div");
  const menus = (matrix.roles.length ? matrix.roles : ["Pair", "and"]).map(label => menu(label, matrix.species, () => show(...selects.map(each => each.selectedIndex))));
  const selects = menus.map(each => each.querySelector("select"));
  const unpin = element("button", "unpin", "Close");
  const node = element("div", "pair", element("div", "controls", ...menus, matrix.curves.length ? saveButton(body) : "", unpin), body);
  unpin.addEventListener("click", () => node.classList.remove("pinned"));

  function show(a, b) {
    [selects[0].selectedIndex, selects[1].selectedIndex] = [a, b];
    const count = matrix.curves.length + (stems ? 1 : 0);
    const across = count === 3 || count > 4 ? 3 : 2;
    const width = (PAGE - 30) / across;
    const panels = matrix.curves.map(curves => curvePanel(curves, matrix, a, b, width));
    if (stems) panels.push(pairMap(stems, [...new Set([matrix.species[a], matrix.species[b]])], width));
    body.replaceChildren(element("p", "facts", element("b", "", pairName(matrix, a, b) + ". "), pairFacts(matrix, a, b).join("  ·  ")), grid(across, panels));
  }
  show(Math.floor(matrix.first / matrix.species.length), matrix.first % matrix.species.length);
  return {node, pin: (a, b) => { show(a, b); node.classList.add("pinned"); }};
}
