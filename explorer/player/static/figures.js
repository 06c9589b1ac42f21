// Layers as Plotly shapes and traces, for a plane whose axes show two of the coordinates.

function withAlpha(colour, opacity) {
  return colour + Math.round(255 * opacity).toString(16).padStart(2, "0");
}

/** The opaque colour that a translucent one has on a background. */
function mixed(colour, opacity, background) {
  const part = (hex, start) => parseInt(hex.slice(start, start + 2), 16);
  const parts = [1, 3, 5].map((start) => Math.round(opacity * part(colour, start) + (1 - opacity) * part(background, start)));
  return `#${parts.map((value) => value.toString(16).padStart(2, "0")).join("")}`;
}

function tintOf(style, view) {
  return style.region ? mixed(style[view.theme], style.opacity, view.plot) : withAlpha(style[view.theme], style.opacity);
}

/** The outline of a box in pixels and slanted strokes across it, each as x0, y0, x1, y1. */
function hatching([left, top, right, bottom], distance) {
  const strokes = [[left, top, right, top], [left, bottom, right, bottom], [left, top, left, bottom], [right, top, right, bottom]];
  const [height, gap] = [bottom - top, 1.4 * Math.abs(distance)];
  for (let start = left - height; start < right; start += gap) {
    const [from, to] = [Math.max(start, left), Math.min(start + height, right)];
    const [y0, y1] = distance > 0 ? [bottom - (from - start), bottom - (to - start)] : [top + from - start, top + to - start];
    strokes.push([from, y0, to, y1]);
  }
  return strokes;
}

/** Like `eachPair`, but a hatched box comes as its strokes. */
function eachStroke(shown, plane, visit) {
  if (!shown.style.hatch || shown.layer.shape !== "box") return eachPair(shown, plane, visit);
  eachPair(shown, plane, (x0, y0, x1, y1) => {
    const [[left, bottom], [right, top]] = [[x0, y0], [x1, y1]].map((corner) => plane.clamp(plane.pixelOf(corner), 3));
    if (left >= right || top >= bottom) return;
    for (const [a, b, c, d] of hatching([left, top, right, bottom], shown.style.hatch)) visit(...plane.coordinates([a, b]), ...plane.coordinates([c, d]));
  });
}

/** Calls back with each box or segment as x0, y0, x1, y1 in data units. */
function eachPair(shown, { x, y, dims: [i, j] }, visit) {
  const isBox = shown.layer.shape === "box";
  eachItem(shown, (item, from, to) => {
    // Clipping would bend a slanted segment.
    const place = isBox || from[i] === to[i] || from[j] === to[j] ? "clipped" : "value";
    visit(x[place](from[i], 0, 1), y[place](from[j], 0, 1), x[place](to[i], 1, 1), y[place](to[j], 1, 1), item);
  });
}

function polygons({ layer, ranges }, { x, y, dims: [i, j] }) {
  return ranges.map(([first, end]) => layer.at.slice(first, end).map((place) => [x.value(place[i]), y.value(place[j])]));
}

/** One path for a whole layer, so that overlapping boxes make one even tint. */
function shapeFor(shown, plane, view) {
  const { layer, style } = shown;
  const isBox = layer.shape !== "segments" && !style.hatch;
  let path = "";
  const add = (x0, y0, x1, y1) => (path += isBox ? `M${x0},${y0}L${x1},${y0}L${x1},${y1}L${x0},${y1}Z` : `M${x0},${y0}L${x1},${y1}`);
  if (layer.shape === "area") path = polygons(shown, plane).map((corners) => `M${corners.join("L")}Z`).join("");
  else eachStroke(shown, plane, add);
  const tint = tintOf(style, view);
  return {
    type: "path",
    path,
    name: layer.style,
    layer: "between",
    fillrule: "nonzero",
    fillcolor: isBox ? tint : "#00000000",
    line: isBox ? { color: view.plot, width: style.outline } : { color: tint, width: style.width, dash: style.dash },
  };
}

function markerFor({ style, colour }, view) {
  const open = style.symbol.endsWith("open");
  const line = open ? { width: style.width } : { width: style.size > 8 ? 1.2 : 0, color: view.plot };
  return { color: colour, opacity: style.opacity, size: style.size * view.scale, symbol: style.symbol, line };
}

function traceFor(shown, { x, y, dims: [i, j] }, view) {
  const { layer, style, colour } = shown;
  const trace = { type: "scatter", name: layer.style, x: [], y: [], hoverinfo: "none", showlegend: false };
  const add = (place) => [trace.x.push(x.value(place[i], 1)), trace.y.push(y.value(place[j], 1))];
  if (layer.shape === "points") {
    eachItem(shown, (item, place) => add(place));
    return { ...trace, mode: "markers", marker: markerFor(shown, view) };
  }
  for (const { item } of shown.placed) add(layer.at[item]);
  return {
    ...trace,
    mode: "markers+text",
    cliponaxis: false,
    text: shown.placed.map(({ item }) => plain(layer.texts[item])),
    textposition: shown.placed.map(({ side }) => side),
    textfont: { color: colour, size: style.size * view.scale, weight: parseInt(fontFor(shown, view)) },
    // An unseen marker moves the text clear of the one that it names.
    marker: { opacity: 0, size: layer.style === "name" ? 12 * view.scale : 4 },
  };
}

/** The ticks of a logarithmic axis whose labels fit side by side. Plotly would tilt them into the title. */
function spacedTicks({ mode, range: [low, high] }, view, width) {
  let taken = -Infinity;
  return mode.ticks.filter(([value, text]) => {
    const [middle, half] = [(width * (Math.log10(value) - low)) / (high - low), (3.5 * text.length + 3) * view.scale];
    return middle - half >= taken && (taken = middle + half, true);
  });
}

function axisFor(scale, view, width) {
  const { axis, mode } = scale;
  const marked = scale.log && width > 0 ? spacedTicks(scale, view, width) : mode.ticks;
  const ticks = marked.length && !(scale.log && scale.zoomed)
    ? { tickvals: marked.map(([value]) => value), ticktext: marked.map(([, text]) => plain(text)) }
    : scale.log && { tickformat: ",.7~g" };
  return {
    type: scale.log ? "log" : "linear",
    range: [...scale.range],
    title: { text: plain(axis.title), standoff: 6 },
    visible: !axis.hidden,
    showgrid: false,
    zeroline: false,
    showline: true,
    mirror: true,
    ticks: "outside",
    ticklen: 4,
    linecolor: view.faint,
    tickcolor: view.faint,
    exponentformat: "e",
    minexponent: 6,
    separatethousands: true,
    // Plotly's own count takes no notice of the type's size.
    ...(width > 0 && view.scale > 1 && { nticks: 1 + Math.min(Math.max(Math.floor(width / 70 / view.scale), 3), 9) }),
    ...ticks,
  };
}

function baseLayout(view) {
  return {
    paper_bgcolor: "#00000000",
    plot_bgcolor: "#00000000",
    font: { color: view.ink, size: 12 * view.scale, family: view.font },
    showlegend: false,
  };
}

/** The layout of a figure that stands alone in a file: opaque, titled, and with its own legend. */
function standalone({ data, layout }, panel, layers, view) {
  const keys = layers
    .filter(({ style, layer }) => style.legend && layer.shape !== "text")
    .map((shown) => {
      const key = { x: [null], y: [null], z: [null], name: plain(shown.style.legend) };
      const color = layout.scene ? withAlpha(shown.colour, shown.style.opacity) : tintOf(shown.style, view);
      if (shown.layer.shape === "segments") return { ...key, mode: "lines", line: { color, dash: shown.style.dash } };
      const marker = shown.layer.shape === "box" ? { color, size: 14, symbol: shown.style.hatch ? "square-x-open" : "square" } : markerFor(shown, view);
      return { ...key, mode: "markers", marker };
    });
  return {
    data: [...data, ...keys.map((key) => ({ ...key, type: layout.scene ? "scatter3d" : "scatter", showlegend: true }))],
    layout: {
      ...layout,
      paper_bgcolor: view.paper,
      plot_bgcolor: view.plot,
      title: { text: plain(panel.title) },
      margin: { l: 80, r: 20, t: 40, b: 60 },
      showlegend: true,
    },
  };
}
