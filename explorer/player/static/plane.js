// A panel drawn in two dimensions. With more axes than two, the viewer picks the pair.

const GLIDE_MS = 320;
const PLOT_CONFIG = { displayModeBar: false, doubleClick: false, showTips: false };

class Plane {
  constructor(panel, view, onZoom) {
    Object.assign(this, { panel, view, dims: [0, 1], zoom: null, drawn: null, layers: [], livePixels: {}, version: 0, handed: "[]" });
    this.plot = el("div", { class: "ox-plot" });
    this.sheets = { under: new Sheet("under"), still: new Sheet("still"), over: new Sheet("over") };
    const { under, still, over } = this.sheets;
    this.frame = el("div", { class: "ox-frame" }, under.node, still.node, this.plot, over.node);
    this.node = el("figure", { class: "ox-panel" }, this.caption(), this.frame);
    this.pointer = new Pointer(this);
    this.grips = new Grips(this);
    this.frame.append(this.grips.node);
    this.onZoom = onZoom;
  }

  /** Another state of the same figure. A `restless` one is being dragged, and does not wait for Plotly. */
  replace(panel, { restless, steady }) {
    const [before, after] = [this.panel, panel].map(({ axes, layers }) => ({
      kinds: JSON.stringify(axes.map(({ title, log, logarithmic }) => [title, log, Boolean(logarithmic)])),
      cloud: restless && !steady && JSON.stringify(layers.find(({ style }) => style === "cloud")?.at),
    }));
    // Axes that move under the hand would make everything else seem to move.
    const keeps = restless && before.kinds === after.kinds && (steady || (before.cloud && before.cloud === after.cloud));
    Object.assign(this, { panel: keeps ? { ...panel, axes: this.panel.axes } : panel, restless, version: this.version + 1 });
    this.livePixels = {};
    if (panel.axes.length === 2 && panel.title) this.node.querySelector("figcaption").textContent = panel.title;
  }

  caption() {
    const { axes, title } = this.panel;
    if (axes.length === 2) return title ? el("figcaption", {}, title) : null;
    const chooser = (side, name) => {
      const options = axes.map((axis, i) => el("option", { value: i, selected: i === side }, axis.title));
      const onchange = (event) => {
        this.dims[side] = Number(event.target.value);
        this.setZoom(null);
      };
      return el("select", { "aria-label": name, onchange }, ...options);
    };
    return el("figcaption", {}, chooser(1, "Vertical axis"), " against ", chooser(0, "Horizontal axis"));
  }

  setZoom(zoom) {
    this.zoom = zoom;
    this.show(this.step);
  }

  show(step) {
    this.step = step;
    const { panel, view } = this;
    const [x, y] = this.dims.map((dim, side) => new Scale(panel.axes[dim], view, this.zoom?.[side]));
    const layers = layersAt(panel, step, view).filter(({ style }) => panel.axes.length === 2 || !style.region);
    const { clientWidth: width, clientHeight: height } = this.frame;
    const state = JSON.stringify([signature(layers), this.zoom, this.dims, width, height, this.version, view.stamp]);
    if (!width || !height) return;
    if (state === this.drawn) return this.grips.show();
    Object.assign(this, { x, y, layers, drawn: state });
    this.pointer.clear();
    this.frameAxes(width, height);
    const gliding = this.restless ? [] : layers.filter(({ style, fixed }) => style.live && !fixed);
    this.canvases = sortOutCanvases(layers.filter((shown) => !gliding.includes(shown)));
    this.paint();
    this.hand(gliding.map((shown) => shapeFor(shown, this, view)));
    this.glide();
  }

  frameAxes(width, height) {
    const layout = { ...this.layout(), width, height };
    const framed = JSON.stringify(layout);
    const isNew = !this.plot.data;
    if (framed === this.framed && !this.turned) return;
    this.view.plotly.react(this.plot, [], { ...layout, shapes: JSON.parse(this.handed) }, PLOT_CONFIG);
    Object.assign(this, { framed, turned: false });
    if (isNew) this.listen();
  }

  /** If only the shapes differ, Plotly spares the full redraw. */
  hand(shapes) {
    const handed = JSON.stringify(shapes);
    if (handed !== this.handed) this.view.plotly.react(this.plot, this.plot.data, { ...this.plot.layout, shapes }, PLOT_CONFIG);
    this.handed = handed;
  }

  layout() {
    const { view, x, y } = this;
    const room = (scale, titled, bare) => (scale.axis.hidden ? 4 : (scale.axis.title ? titled : bare) * view.scale);
    const names = Math.max(0, ...y.axis.linear.ticks.map(([, text]) => text.length));
    const digits = Math.min(Math.abs(Math.round(y.atShare(1))).toLocaleString("en").length, 10);
    const left = names ? Math.min(14 + 6.5 * names, 110) * view.scale : room(y, 34, 12) + 7 * Math.max(digits, 4) * view.scale * !y.axis.hidden;
    return {
      ...baseLayout(view),
      margin: { l: left, r: 10, t: 4, b: room(x, 44, 26) },
      hovermode: false,
      // On a phone the plots fill the width, and a finger must be able to scroll past them.
      ...(matchMedia("(max-width: 760px) and (pointer: coarse)").matches && { dragmode: false }),
      xaxis: axisFor(x, view, this.frame.clientWidth - left - 10),
      yaxis: { ...axisFor(y, view), ...(this.panel.sameScale && { scaleanchor: "x" }) },
    };
  }

  exportable() {
    const { layers, view } = this;
    const isShape = ({ layer }) => ["box", "segments", "area"].includes(layer.shape);
    const shapes = layers.filter(isShape).map((shown) => shapeFor(shown, this, view));
    const data = layers.filter((shown) => !isShape(shown)).map((shown) => traceFor(shown, this, view));
    return standalone({ data, layout: { ...this.layout(), shapes } }, this.panel, layers, view);
  }

  listen() {
    this.plot.on("plotly_relayouting", () => this.paint());
    this.plot.on("plotly_relayout", () => {
      const { xaxis, yaxis } = this.plot._fullLayout;
      this.turned = true;
      this.onZoom(this, [[...xaxis.range], [...yaxis.range]]);
    });
    this.plot.on("plotly_doubleclick", () => this.onZoom(this, null));
  }

  paint() {
    const { xaxis, yaxis } = this.plot._fullLayout;
    this.area = { left: xaxis._offset, top: yaxis._offset, width: xaxis._length, height: yaxis._length };
    this.x.range = [...xaxis.range];
    this.y.range = [...yaxis.range];
    this.grips.show();
    placeTexts(this.layers, this, this.view);
    for (const [name, sheet] of Object.entries(this.sheets)) {
      sheet.paint(this.canvases[name], this, this.view, name === "under" ? this.view.plot : null);
    }
  }

  /** Starts each live shape at its former place and lets it slide to the new one. */
  glide() {
    const { shapes } = this.plot.layout;
    const before = this.livePixels;
    this.livePixels = {};
    for (const { layer, ranges } of this.layers.filter(({ style }) => style.live)) {
      const corner = layer.at[2 * ranges[0][0]];
      const [x, y] = this.pixel(corner);
      const now = { x, y, across: this.dims.map((dim) => corner[dim] === null).join() };
      const then = before[layer.style];
      this.livePixels[layer.style] = now;
      if (then?.across !== now.across || (then.x === x && then.y === y) || prefersStillness()) continue;
      const index = shapes?.findIndex((shape) => shape.name === layer.style);
      const transform = [`translate(${then.x - x}px, ${then.y - y}px)`, "none"];
      const path = this.plot.querySelector(`.shapelayer path[data-index="${index}"]`);
      path?.animate({ transform }, { duration: Math.min(GLIDE_MS, this.view.stepMs), easing: "ease-out" });
    }
  }

  /** `high` says which edge a null stands for. */
  pixel(place, high = 0) {
    return this.pixelOf([this.x, this.y].map((scale, side) => scale.value(place[this.dims[side]], high)));
  }

  pixelOf([x, y]) {
    const { left, top, width, height } = this.area;
    return [left + this.x.shareOf(x) * width, top + (1 - this.y.shareOf(y)) * height];
  }

  /** A spot as Python reads it: on each axis the coordinate, the size of a pixel, and the offset. */
  placeAt([px, py]) {
    const [here, beside] = [this.coordinates([px, py]), this.coordinates([px + 1, py - 1])];
    return [this.x, this.y].map((scale, side) => {
      const isZero = scale.log && here[side] < scale.mode.floor;
      return [isZero ? 0 : here[side], beside[side] - here[side], scale.axis.offset];
    });
  }

  clamp([px, py], beyond = 0) {
    const { left, top, width, height } = this.area;
    const within = (value, start, size) => Math.max(start - beyond, Math.min(value, start + size + beyond));
    return [within(px, left, width), within(py, top, height)];
  }

  coordinates([px, py]) {
    const { left, top, width, height } = this.area;
    return [this.x.atShare((px - left) / width), this.y.atShare(1 - (py - top) / height)];
  }

  contains([px, py]) {
    const { left, top, width, height } = this.area;
    return left <= px && px <= left + width && top <= py && py <= top + height;
  }
}

/** The layers for each canvas. A crowd that never changes has its own, so that it is painted once. */
function sortOutCanvases(layers) {
  const isPoints = ({ layer }) => layer.shape === "points" || layer.shape === "text";
  const still = layers.filter((shown) => shown.fixed && shown.count > CROWD && shown.layer.shape !== "text" && !shown.style.region);
  const others = layers.filter((shown) => !still.includes(shown));
  // Regions and lines belong under a cloud of points, but a route belongs over its map.
  const isUnder = (shown) => shown.style.region || (!isPoints(shown) && (still.every(isPoints) || layers.indexOf(shown) < layers.indexOf(still[0])));
  return { under: others.filter(isUnder), still, over: others.filter((shown) => !isUnder(shown)) };
}
