// The heat maps of a Matrix: ordering, enlarging, and the values under the pointer.
"use strict";

const LARGEST_CELL = 58, LEAST_NAMED_CELL = 7.5, MAX_CELLS_AS_SHAPES = 2500, MAX_SIDE_BY_SIDE = 24;

function valueOf(matrix, values, a, b) {
  const high = Math.max(a, b);
  return values[matrix.roles.length ? a * matrix.species.length + b : high * (high + 1) / 2 + Math.min(a, b)];
}

function pairName(matrix, a, b) {
  return a === b ? `Within ${matrix.species[a]}` : `${matrix.species[a]} ${matrix.roles.length ? "→" : "and"} ${matrix.species[b]}`;
}

function pairFacts(matrix, a, b) {
  return [...matrix.layers, ...matrix.facts].flatMap(({label, values, texts, shading}) => {
    const value = valueOf(matrix, values, a, b);
    if (value === null) return shading ? [`${label}: not available`] : [];
    return [`${label}: ${(shading?.names ?? texts)?.[value] ?? shown(value)}`];
  });
}

function menu(label, options, onChange) {
  const select = element("select", "", ...options.map((option, i) => new Option(option, i)));
  select.addEventListener("change", () => onChange(select.selectedIndex));
  return element("label", "", label + " ", select);
}

/** One layer for the species in `rows` and `columns`. `on` is told of clicks and drags. */
function drawHeatMap(matrix, layer, rows, columns, width, on) {
  const name = species => matrix.species[species].length > 30 ? matrix.species[species].slice(0, 29) + "…" : matrix.species[species];
  const most = Math.max(rows.length, columns.length);
  const fontSize = most > 60 ? 9 : 11;
  const ruler = document.createElement("canvas").getContext("2d");
  ruler.font = `${fontSize}px ${STYLE.fontFamily}`;
  const room = list => 14 + d3.max(list, species => ruler.measureText(name(species)).width);
  const roleRoom = matrix.roles.length ? 18 : 0;
  const marginLeft = room(rows) + roleRoom;
  const cell = Math.min(LARGEST_CELL, (width - marginLeft - 16) / most);
  const turned = room(columns) - 10 > cell;
  const marginTop = (turned ? room(columns) : 24) + roleRoom;
  const stride = cell < LEAST_NAMED_CELL ? Math.ceil(11 / cell) : 1;
  const axis = (list, label) => ({ticks: d3.range(0, list.length, stride).map(i => i + 0.5), tickSize: stride > 1 ? 4 : 0, tickPadding: 5,
    tickFormat: at => name(list[Math.floor(at)]), fontSize, label: label ?? null, labelAnchor: "center", labelArrow: "none"});
  const cells = d3.cross(d3.range(rows.length), d3.range(columns.length), (y, x) => {
    const value = valueOf(matrix, layer.values, rows[y], columns[x]);
    return {x, y, value, colour: colourOf(layer.shading, value), within: rows[y] === columns[x]};
  });
  const box = {x1: "x", x2: c => c.x + 1, y1: "y", y2: c => c.y + 1};
  const plot = Plot.plot({
    width, height: marginTop + cell * rows.length + 4, marginLeft, marginTop, marginBottom: 4,
    marginRight: width - marginLeft - cell * columns.length, style: STYLE, ariaLabel: layer.label,
    x: {domain: [0, columns.length], axis: null}, y: {domain: [rows.length, 0], axis: null}, color: {type: "identity"},
    marks: [
      cells.length > MAX_CELLS_AS_SHAPES
        ? Plot.raster(cells.map(c => c.colour), {width: columns.length, height: rows.length, imageRendering: "pixelated"})
        : Plot.rect(cells, {...box, fill: "colour", stroke: FAINT, strokeWidth: cell > 14 ? 1 : 0.4}),
      cell > 6 ? Plot.rect(cells.filter(c => c.within), {...box, stroke: GREY, strokeWidth: 0.8}) : [],
      cell >= 36 && !layer.shading.names
        ? Plot.text(cells.filter(c => c.value), {x: c => c.x + 0.5, y: c => c.y + 0.5, text: c => d3.format(Math.abs(c.value) < 0.001 ? ".0e" : ".2~r")(c.value),
            fill: c => d3.lab(c.colour).l < 58 ? "white" : INK})
        : [],
      Plot.frame({stroke: PALE}),
      Plot.axisX({...axis(columns, matrix.roles[1]), anchor: "top", tickRotate: turned ? -90 : 0}),
      Plot.axisY(axis(rows, matrix.roles[0]))]});

  const place = (pixel, start, list) => Math.max(0, Math.min(list.length - 1, Math.floor((pixel - start) / cell)));
  const placeAt = ([x, y]) => [place(y, marginTop, rows), place(x, marginLeft, columns)];
  const pairAt = event => { const [row, column] = placeAt(d3.pointer(event, plot)); return [rows[row], columns[column]]; };
  const brush = d3.brush().touchable(false).extent([[marginLeft, marginTop], [marginLeft + cell * columns.length, marginTop + cell * rows.length]]);
  const overlay = d3.select(plot).append("g").call(brush)
    .on("pointermove", event => showTip(event, [pairName(matrix, ...pairAt(event)), ...pairFacts(matrix, ...pairAt(event))].join("\n")))
    .on("pointerleave", event => showTip(event, ""));
  brush.on("end", ({selection, sourceEvent}) => {
    if (!sourceEvent) return;
    overlay.call(brush.clear);
    const [[top, left], [bottom, right]] = selection?.map(placeAt) ?? [[0, 0], [0, 0]];
    if (bottom > top && right > left) on.enlarge(rows.slice(top, bottom + 1), columns.slice(left, right + 1));
    else on.choose(...pairAt(sourceEvent));
  });
  const absent = cells.some(c => c.value === null) ? [{kind: "band", colour: PALE, name: "not available"}] : [];
  return element("div", "heat-map", element("h4", "", layer.label), legend(absent, layer.shading), plot);
}

function drawMatrix(matrix, stems) {
  const count = matrix.species.length;
  const byAbundance = matrix.orders.find(each => each.name === "abundance")?.order;
  const limits = [count, ...(byAbundance ? [100, 50, 20].filter(limit => limit < count) : [])];
  const pair = pairView(matrix, stems);
  const maps = element("div");
  const whole = element("button", "", "Show the whole matrix");
  let order = matrix.orders[0].order, limit = count;

  function show(rows, columns) {
    const across = Math.max(rows.length, columns.length) <= MAX_SIDE_BY_SIDE && matrix.layers.length > 1 ? 2 : 1;
    const on = {choose: pair.pin, enlarge: (...part) => { show(...part); whole.hidden = false; }};
    maps.replaceChildren(grid(across, matrix.layers.map(layer => drawHeatMap(matrix, layer, rows, columns, PAGE / across, on))));
  }
  function showWhole() {
    const kept = new Set(byAbundance?.slice(0, limit) ?? order);
    const species = order.filter(each => kept.has(each));
    show(species, species);
    whole.hidden = true;
  }
  whole.addEventListener("click", showWhole);
  showWhole();
  const controls = element("div", "controls",
    menu("Order by", matrix.orders.map(each => each.name), i => { order = matrix.orders[i].order; showWhole(); }),
    limits.length > 1 ? menu("Show", limits.map((each, i) => i ? `the ${each} most abundant` : `all ${each} species`), i => { limit = limits[i]; showWhole(); }) : "",
    whole,
    element("span", "", "Point at a cell for its values. Click it for the pair." + (count > 12 ? " Drag to enlarge a part." : "")));
  return [controls, element("div", "", maps, pair.node)];
}
