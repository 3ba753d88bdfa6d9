// Draws each figure of a page from the JSON inside it. Text from the data is only ever added as text nodes.

const TOP = 6; // px, like the rest
const RIGHT = 22;
const BOTTOM = 24;
const CHARACTER_WIDTH = 7;
const SHORTEST_DRAG = 6;

function addHtml(parent, tag, className, text = "") {
  return parent.appendChild(Object.assign(document.createElement(tag), { className, textContent: text }));
}

function addSvg(parent, tag, attributes, text = "") {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const fitsAxis = (value, axis) => value !== null && (!axis.log || value > 0);
const widestLabel = (ticks) => CHARACTER_WIDTH * Math.max(1, ...ticks.map((tick) => tick.label.length));

/** One series, with its entry in the legend, which doubles as its read-out. */
class Trace {
  constructor(series, xAxis, yAxis, legend) {
    this.style = series.x.length === 1 && series.style !== "ticks" ? "markers" : series.style;
    this.colour = series.colour;
    this.points = [];
    let joined = false;
    series.x.forEach((x, i) => {
      const drawable = fitsAxis(x, xAxis) && fitsAxis(series.y[i], yAxis);
      if (drawable) this.points.push({ x, y: series.y[i], joined });
      joined = drawable && this.style !== "markers" && this.style !== "ticks";
    });
    const entry = addHtml(legend, "li", "");
    entry.hidden = !series.name && series.style === "dashed"; // An unnamed dashed line is a guide.
    addHtml(entry, "span", `key ${this.style}`).style.color = this.colour;
    addHtml(entry, "span", "name", series.name);
    this.readout = addHtml(entry, "span", "value");
  }

  /** Keeps the points in view and the ends of the lines that cross its edges, and widens `range` to hold them. */
  crop(scale, range) {
    const side = (point) => {
      const fraction = scale.fraction(point.x);
      return (fraction > 1 + 1e-9) - (fraction < -1e-9);
    };
    const crosses = (a, b) => b?.joined && side(a) !== side(b);
    const { points } = this;
    this.shown = points.filter((p, i) => side(p) === 0 || crosses(p, points[i + 1]) || crosses(points[i - 1], p));
    for (const point of this.shown) range.include(point.y);
  }

  nearest(scale, fraction) {
    const distance = (point) => Math.abs(scale.fraction(point.x) - fraction);
    return this.shown.reduce((best, point) => (distance(point) < distance(best) ? point : best), this.shown[0]);
  }

  /** `tick` is the length of a raster's strokes. */
  path(xAt, yAt, tick) {
    if (this.style === "ticks") {
      return this.shown.map((p) => `M${xAt(p.x).toFixed(1)} ${(yAt(p.y) - tick / 2).toFixed(1)}v${tick}`).join("");
    }
    const place = (point) => `${xAt(point.x).toFixed(1)} ${yAt(point.y).toFixed(1)}`;
    return this.shown.map((p, i) => (p.joined && i > 0 ? `L${place(p)}` : `M${place(p)}h0`)).join("");
  }
}

class Panel {
  constructor(plot, data, height) {
    Object.assign(this, { plot, axis: data.y, rows: data.rows, fromZero: data.fromZero, height });
    const section = addHtml(plot.element, "section", "panel");
    addHtml(section, "h4", "", data.y.caption);
    const legend = addHtml(section, "ul", "legend");
    this.traces = data.series.map((series) => new Trace(series, plot.axis, data.y, legend));
    this.svg = addSvg(section, "svg", { height: TOP + height + BOTTOM, role: "img", "aria-label": data.y.caption });
  }

  yAt = (value) => this.height * (1 - this.scale.fraction(value));

  fit() {
    const range = new ValueRange();
    if (this.rows) range.include(-0.5).include(this.rows - 0.5);
    if (this.fromZero) range.include(0);
    for (const trace of this.traces) trace.crop(this.plot.scale, range);
    this.scale = new Scale(range, this.axis.log, 0.06);
    const isRow = ({ value }) => this.rows > 1 && value >= 0 && value < this.rows;
    this.ticks = this.rows ? this.scale.ticks(Math.min(this.rows + 1, 6)).filter(isRow) : this.scale.ticks(6);
  }

  draw() {
    const { left, width, ticks, xAt } = this.plot;
    this.svg.replaceChildren();
    const axes = addSvg(this.svg, "g", { transform: `translate(${left} ${TOP})` });
    for (const { value, label } of this.ticks) {
      addSvg(axes, "path", { class: "grid", d: `M0 ${this.yAt(value)}H${width}` });
      addSvg(axes, "text", { class: "y-tick", x: -8, y: this.yAt(value) + 4 }, label);
    }
    for (const { value, label } of ticks) {
      addSvg(axes, "path", { class: "axis", d: `M${xAt(value)} ${this.height}v4` });
      addSvg(axes, "text", { class: "x-tick", x: xAt(value), y: this.height + 17 }, label);
    }
    addSvg(axes, "path", { class: "axis", d: `M0 ${this.height}H${width}` });
    addSvg(axes, "rect", { class: "area", width, height: this.height });
    // A nested svg clips. It is a little wide, so that markers at the ends stay whole.
    const viewBox = `-4 0 ${width + 8} ${this.height}`;
    const clip = addSvg(axes, "svg", { x: -4, width: width + 8, height: this.height, viewBox });
    const tick = Math.max(1.7, Math.min((0.7 * this.height) / this.rows, 40)).toFixed(1);
    for (const trace of this.traces) {
      const d = trace.path(xAt, this.yAt, tick);
      addSvg(clip, "path", { class: `trace ${trace.style}`, stroke: trace.colour, d });
    }
    this.overlay = addSvg(clip, "g", {});
  }

  clear() {
    this.overlay.replaceChildren();
    for (const trace of this.traces) trace.readout.textContent = "";
  }

  /** Reads out the point of each trace that is nearest to `x`. */
  point(x) {
    const { scale, xAt } = this.plot;
    addSvg(this.overlay, "path", { class: "cursor", d: `M${xAt(x)} 0V${this.height}` });
    for (const trace of this.traces) {
      const point = trace.nearest(scale, scale.fraction(x));
      if (!point) continue;
      addSvg(this.overlay, "circle", { cx: xAt(point.x), cy: this.yAt(point.y), r: 4, fill: trace.colour });
      // A spike is read as its time.
      const value = this.rows ? scale.format(point.x) : this.scale.format(point.y);
      const { unit } = this.rows ? this.plot.axis : this.axis;
      trace.readout.textContent = `${value} ${unit}`.trim();
    }
  }

  shade(from, to) {
    const [x, width] = [Math.min(from, to), Math.abs(to - from)].map((fraction) => fraction * this.plot.width);
    addSvg(this.overlay, "rect", { class: "selection", x, width, height: this.height });
  }
}

/** A figure: panels that share their x axis, its zoom and the pointer. */
class Plot {
  constructor(element) {
    const data = JSON.parse(element.querySelector("script").textContent);
    Object.assign(this, { element, axis: data.x, whole: new ValueRange(), dragStart: null });
    if (data.title) addHtml(element, "h3", "", data.title);
    const bar = addHtml(element, "div", "bar");
    this.position = addHtml(bar, "span", "position");
    this.reset = addHtml(bar, "button", "", "Reset zoom");
    this.panels = data.panels.map((panel) => new Panel(this, panel, data.panels.length === 1 ? 280 : 140));
    addHtml(element, "div", "x-caption", data.x.caption);
    if (data.panels.some((panel) => panel.series.some((series) => series.thinned))) {
      const note = "Thinned for display: each short stretch keeps its lowest and highest sample, so no peak is lost.";
      addHtml(element, "p", "note thinned", note);
    }
    for (const trace of this.panels.flatMap((panel) => panel.traces)) {
      for (const point of trace.points) this.whole.include(point.x);
    }
    this.show(this.whole);
    this.listen();
  }

  xAt = (value) => this.width * this.scale.fraction(value);

  listen() {
    this.reset.onclick = () => this.show(this.whole);
    for (const panel of this.panels) {
      const { svg } = panel;
      const fractionAt = (event) =>
        Math.max(0, Math.min(1, (event.clientX - svg.getBoundingClientRect().left - this.left) / this.width));
      svg.onpointerdown = (event) => {
        if (event.button !== 0) return;
        svg.setPointerCapture(event.pointerId);
        this.dragStart = fractionAt(event);
        this.hover(panel, this.dragStart);
      };
      svg.onpointermove = (event) => this.hover(panel, fractionAt(event));
      svg.onpointerup = (event) => this.endDrag(fractionAt(event));
      svg.onpointercancel = () => this.endDrag(this.dragStart);
      // A finger leaves as soon as it lifts, and its reader still wants the values.
      svg.onpointerleave = (event) => event.pointerType === "touch" || this.clear();
      svg.ondblclick = this.reset.onclick;
    }
    new ResizeObserver(() => this.element.clientWidth === this.drawnAt || this.show(this.range)).observe(this.element);
  }

  show(range) {
    this.range = range;
    this.reset.disabled = range === this.whole;
    this.scale = new Scale(range, this.axis.log, 0);
    for (const panel of this.panels) panel.fit();
    this.drawnAt = this.element.clientWidth;
    this.left = 12 + Math.max(28, ...this.panels.map((panel) => widestLabel(panel.ticks)));
    this.width = Math.max(40, this.position.parentElement.clientWidth - this.left - RIGHT);
    const most = Math.floor(this.width / (widestLabel(this.scale.ticks(10)) + 24));
    this.ticks = this.scale.ticks(Math.max(3, Math.min(most, 12)));
    for (const panel of this.panels) panel.draw();
    this.clear();
  }

  clear() {
    this.position.textContent = "";
    for (const panel of this.panels) panel.clear();
  }

  /** Snaps to the nearest point in the panel under the pointer, so that the read-out is of a real sample. */
  hover(hovered, fraction) {
    this.clear();
    if (this.dragStart !== null) for (const panel of this.panels) panel.shade(this.dragStart, fraction);
    const distance = (point) => Math.abs(this.scale.fraction(point.x) - fraction);
    const candidates = hovered.traces.flatMap((trace) => trace.nearest(this.scale, fraction) ?? []);
    const [point] = candidates.sort((a, b) => distance(a) - distance(b));
    if (!point) return;
    this.position.textContent = `${this.scale.format(point.x)} ${this.axis.unit}`.trim();
    for (const panel of this.panels) panel.point(point.x);
  }

  endDrag(end) {
    const start = this.dragStart;
    this.dragStart = null;
    if (start === null || Math.abs(end - start) * this.width < SHORTEST_DRAG) return;
    const range = new ValueRange().include(this.scale.value(start)).include(this.scale.value(end));
    if (!range.flat) this.show(range);
  }
}

for (const element of document.querySelectorAll("figure.plot")) new Plot(element);
for (const picture of document.querySelectorAll(".picture > svg")) {
  picture.style.minWidth = `${0.7 * picture.width.baseVal.value}px`; // Smaller text could not be read.
}
