// Draws the figures that org.coppice.report.figure describes, with Observable Plot.
// Users' text enters the page only through textContent and Plot's text marks.
"use strict";

const INK = "#22282b", GREY = "#7d868a", PALE = "#ccd2d4", FAINT = "#e9ecec";
const BLUE = "#0072b2", ORANGE = "#e69f00", VERMILION = "#d55e00";
const PAGE = 900;
const STYLE = {fontFamily: "Helvetica, Arial, sans-serif", fontSize: "11px", color: INK, overflow: "visible"};

function element(tag, className, ...children) {
  const node = document.createElement(tag);
  if (className) node.className = className;
  node.append(...children);
  return node;
}

function grid(columns, children) {
  const node = element("div", "panels", ...children);
  node.style.gridTemplateColumns = `repeat(${columns}, minmax(0, 1fr))`;
  return node;
}

function shown(value) {
  return Math.abs(value) >= 1000 ? d3.format(",.6~r")(value) : d3.format(Math.abs(value) < 1e-4 && value ? ".2~e" : ".4~r")(value);
}

/** Shows a text beside the pointer, or hides the tip if there is none. */
function showTip(event, text) {
  const tip = document.getElementById("tip");
  tip.hidden = !text;
  if (!text) return;
  tip.textContent = text;
  tip.style.left = Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20)) + "px";
  tip.style.top = Math.max(0, Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 8)) + "px";
}

function colourOf(shading, value) {
  if (value === null) return PALE;
  const steps = shading.colours.length;
  const index = shading.names ? value : Math.floor((value - shading.low) / (shading.high - shading.low) * steps);
  return shading.colours[Math.max(0, Math.min(steps - 1, index))];
}

function legend(styles, shading) {
  const key = (shape, colour, name) => {
    const swatch = element("i", "key " + shape);
    swatch.style.color = colour;
    return element("span", "", swatch, name);
  };
  const keys = styles.filter(style => style.name).map(style =>
    key(({dots: "dots", band: "box"}[style.kind] ?? "line") + (style.broken ? " broken" : ""), style.colour, style.name));
  if (shading?.names) {
    keys.unshift(...shading.names.map((name, i) => key("box", shading.colours[i], name)));
  } else if (shading) {
    const ramp = element("i", "key ramp");
    ramp.style.background = `linear-gradient(to right, ${shading.colours.join()})`;
    keys.unshift(element("span", "", shading.lowText, ramp, shading.highText));
  }
  return element("div", "legend", ...keys);
}

function plotMark(mark) {
  const {x, y, x2, y2, colour, size, opacity} = mark;
  const stroke = {stroke: colour, strokeWidth: size, strokeOpacity: opacity, strokeDasharray: mark.broken ? "5 4" : null};
  switch (mark.kind) {
    case "dots":
      // As one shape, because a map has tens of thousands.
      return Plot.geo({type: "MultiPoint", coordinates: d3.zip(x, y).filter(point => !point.includes(null))},
        {r: size, opacity, ...(mark.broken ? {stroke: colour, strokeWidth: 1.3} : {fill: colour})});
    case "line": return Plot.line(x, {x, y, ...stroke});
    case "band": return Plot.areaY(x, {x, y1: y, y2, fill: colour, fillOpacity: opacity});
    case "segments": return Plot.link(x, {x1: x, y1: y, x2, y2, ...stroke});
    case "across": return Plot.ruleY(y, stroke);
    case "upright": return Plot.ruleX(x, stroke);
    case "label":
      return Plot.text([mark.text], {x, y, fontSize: size, textAnchor: mark.leftwards ? "end" : "start",
        rotate: (mark.leftwards ? 180 : 0) - mark.angle});
    case "image":
      return (index, scales) => d3.create("svg:image").attr("href", mark.text).attr("preserveAspectRatio", "none")
        .attr("x", scales.x(x[0])).attr("width", scales.x(x2[0]) - scales.x(x[0]))
        .attr("y", scales.y(y2[0])).attr("height", scales.y(y[0]) - scales.y(y2[0]))
        .style("image-rendering", "pixelated").node();
    default: throw new Error("No such mark: " + mark.kind);
  }
}

/** The items of a panel that say something under the pointer. */
function pointable(panel) {
  return panel.marks.filter(mark => mark.tips?.length || (!panel.boxed && ["dots", "line"].includes(mark.kind)))
    .flatMap(mark => mark.x.map((x, i) => ({x, y: mark.y[i], tip: mark.tips?.[i], name: mark.name})))
    .filter(item => item.x !== null && item.y !== null && item.tip !== "");
}

/** Draws a Frame. Where an axis has no domain or ticks, Plot chooses them. */
function drawPanel(panel) {
  const {x, y} = panel;
  const [width, height] = panel.size;
  const [marginTop, marginRight, marginBottom, marginLeft] = panel.margins;
  const scale = axis => ({type: axis.kind === "log" ? "log" : "linear", domain: axis.domain, axis: null});
  const ticks = axis => axis.ticks ? {ticks: axis.ticks} : {ticks: 5};
  const labels = axis => ({...ticks(axis), label: null, tickSize: panel.boxed ? 3 : 0, tickPadding: panel.boxed ? 4 : 7,
    stroke: GREY, text: axis.ticks ? value => axis.texts[axis.ticks.indexOf(value)] : undefined});
  const edge = {stroke: PALE};
  const axes = x.kind === "hidden" ? [] : [
    panel.boxed ? Plot.frame(edge) : [Plot.frame({...edge, anchor: "left"}), Plot.frame({...edge, anchor: "bottom"})],
    Plot.axisX({...labels(x), tickRotate: panel.turned ? -90 : 0}), Plot.axisY(labels(y)),
    Plot.text([x.label], {frameAnchor: "bottom", dy: marginBottom - 8}),
    Plot.text([y.label], {frameAnchor: "left", dx: 9 - marginLeft, rotate: -90, textAnchor: "middle"})];
  const faint = {stroke: FAINT, strokeOpacity: 1};
  const items = pointable(panel);
  const plot = Plot.plot({
    width, height, marginTop, marginRight, marginBottom, marginLeft, x: scale(x), y: scale(y), style: STYLE,
    ariaLabel: panel.title || `${y.label} against ${x.label}`,
    marks: [
      panel.boxed ? [] : [Plot.gridX({...ticks(x), ...faint}), Plot.gridY({...ticks(y), ...faint})],
      axes, panel.marks.map(plotMark),
      Plot.text([panel.title], {frameAnchor: "top-left", dx: (panel.titleStart ?? marginLeft) - marginLeft, dy: -19, fontSize: 13, fontWeight: 700}),
      items.length ? Plot.dot(items, Plot.pointer({x: "x", y: "y", r: 5, stroke: INK, maxRadius: 25})) : []]});
  const say = item => item.tip ?? [item.name, `${x.label}: ${shown(item.x)}`, `${y.label}: ${shown(item.y)}`].filter(Boolean).join("\n");
  plot.addEventListener("pointermove", event => showTip(event, plot.value && say(plot.value)));
  plot.addEventListener("pointerleave", event => showTip(event, ""));
  return plot;
}

function drawFigure(figure) {
  return [legend(figure.legend, figure.shading), grid(figure.columns, figure.panels.map(drawPanel))];
}

/** Draws every description in the page, in its place. A matrix finds its analysis's stem map, if there is one. */
function drawAll() {
  const described = new Map([...document.querySelectorAll("figure > script")].map(script => [script, JSON.parse(script.textContent)]));
  for (const [script, description] of described) {
    const stems = described.get(script.closest("article")?.querySelector('[data-name="stem-map"] > script'));
    try {
      script.after(...(description.type === "matrix" ? drawMatrix(description, stems) : drawFigure(description)));
    } catch (error) {
      script.after(element("p", "notice", "This figure could not be drawn here. Its SVG file is linked below."));
      console.error(error);
    }
  }
  addEventListener("scroll", event => showTip(event, ""));
}
