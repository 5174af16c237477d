const mostTracks = 30;

function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

// The RTL is the model on every row but perhaps the last.
function rtlOf(track, row) {
  return row === track.model.length - 1 ? track.wrong ?? track.model[row] : track.model[row];
}

// The value of an FSM's variable is the number of a state.
function named(track, value) {
  return track.states && Object.hasOwn(track.states, value) ? `${track.states[value]} (${value})` : value;
}

// Each value lasts from its row to the next, so the last one is given twice.
function plotOf(track, rows, options, parent) {
  const curve = valueAt => [...rows, rows.length - 1].map(valueAt).map(value => (value === null || isNaN(value) ? null : Number(value)));
  const line = (stroke, width, dash) => ({ stroke, width, dash, paths: uPlot.paths.stepped({ align: 1 }), points: { show: false } });
  const curves = [curve(row => track.model[row]), curve(row => (track.isCompared ? rtlOf(track, row) : null)), curve(row => track.real?.[row] ?? null)];
  const range = (_, least, most) => (track.isBit ? [-0.15, 1.15] : least === most ? [least - 1, most + 1] : [least - (most - least) / 8, most + (most - least) / 8]);
  const valueAxis = { size: 64, space: 22, font: "10px monospace", ticks: { show: false }, grid: { show: false } };
  // The room round a curve that stands still is no value of the signal.
  const isFlat = new Set(curves.flat().filter(value => value !== null)).size === 1;
  if (isFlat) valueAxis.splits = () => [curves[0][0]];
  valueAxis.values = (_, ticks) => ticks.map(tick => (track.isBit ? "" : track.states?.[tick]?.slice(0, 9) ?? `${Number(tick.toPrecision(4))}`));
  if (track.states) valueAxis.incrs = [1, 2, 5, 10, 20, 50, 100, 1e3, 1e6, 1e9, 1e12, 1e15, 1e20];
  const plot = {
    ...options,
    height: (track.isBit ? 34 : 72) + options.axes[0].size,
    padding: [5, 16, 5, 0],
    series: [{}, line(colour("model"), 5), line(colour("rtl"), 1.4), line(colour("real"), 1.4, [4, 3])],
    scales: { x: { time: false }, y: { range } },
    axes: [options.axes[0], valueAxis],
    legend: { show: false },
    cursor: { x: false, y: false, drag: { x: false, y: false }, points: { show: false }, bind: { dblclick: () => null } },
  };
  return new uPlot(plot, [[...rows, rows.length], ...curves], parent);
}

function startViewer(root) {
  const data = JSON.parse(root.querySelector("script").textContent);
  root.append(document.getElementById("viewer").content.cloneNode(true));
  const [filter, list] = [root.querySelector("input"), root.querySelector(".tracks")];
  const rows = [...data.cycles.keys()];
  const bands = { event: colour("event"), fault: colour("fault"), cursor: colour("cursor") };
  let shown = [];
  let cursor = data.fails ? rows.length - 1 : 0;
  let view = { min: 0, max: rows.length };

  function setView(min, length) {
    length = Math.min(rows.length, Math.max(4, length));
    min = Math.max(0, Math.min(min, rows.length - length));
    view = { min, max: min + length };
    for (const { plot } of shown) plot?.setScale("x", view);
    const [first, last] = [Math.floor(view.min), Math.ceil(view.max) - 1].map(row => data.cycles[Math.min(row, rows.length - 1)]);
    root.querySelector(".range").textContent = `Cycles ${first} to ${last}, of the ${data.fails ? "last" : "first"} ${rows.length}.`;
  }

  function zoom(factor, at = cursor + 0.5) {
    setView(at - (at - view.min) * factor, (view.max - view.min) * factor);
  }

  function setCursor(row) {
    cursor = Math.max(0, Math.min(rows.length - 1, row));
    const length = view.max - view.min;
    if (cursor + 1 <= view.min || cursor >= view.max) setView(cursor - length / 2, length);
    for (const { track, value, plot } of shown) {
      const [model, rtl, real] = [named(track, track.model[cursor]), named(track, rtlOf(track, cursor)), track.real?.[cursor] ?? null];
      value.textContent = (rtl === model ? model : `model ${model}\nRTL ${rtl}`) + (real === null ? "" : `\nreal ${real}`);
      value.classList.toggle("wrong", rtl !== model);
      plot?.redraw(false);
    }
    const fired = data.fired[cursor] === null ? null : data.firings[data.fired[cursor]];
    const lines = fired === null ? ["None: no step was taken."] : fired.length === 0 ? ["None."] : fired.map(rule => data.rules[rule]);
    root.querySelector(".cycle").textContent = [`cycle ${data.cycles[cursor]}`, data.events[cursor], data.marks[cursor]].filter(part => part).join(" ");
    root.querySelector(".rules").replaceChildren(...lines.map(line => element("li", "", line)));
  }

  function shade(plot) {
    const band = (row, fill) => {
      const [left, right] = [row, row + 1].map(edge => plot.valToPos(Math.max(view.min, Math.min(view.max, edge)), "x", true));
      plot.ctx.fillStyle = fill;
      plot.ctx.fillRect(left, plot.bbox.top, right > left ? Math.max(1, right - left) : 0, plot.bbox.height);
    };
    rows.filter(row => data.events[row]).forEach(row => band(row, bands.event));
    Object.keys(data.marks).forEach(row => band(Number(row), bands.fault));
    if (data.fails) band(rows.length - 1, bands.fault);
    band(cursor, bands.cursor);
  }

  function listen(plot) {
    const rowAt = event => plot.posToVal(event.clientX - plot.over.getBoundingClientRect().left, "x");
    let grabbed = null;
    plot.over.onpointerdown = event => {
      grabbed = rowAt(event);
      plot.over.setPointerCapture(event.pointerId);
    };
    plot.over.onpointerup = () => (grabbed = null);
    plot.over.onpointermove = event =>
      grabbed === null ? setCursor(Math.floor(rowAt(event))) : setView(view.min + grabbed - rowAt(event), view.max - view.min);
    plot.over.onwheel = event => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      zoom(event.deltaY > 0 ? 1.4 : 1 / 1.4, rowAt(event));
    };
  }

  function addTrack(track, position) {
    const [row, label, value] = [element("div", "track"), element("div", "label"), element("div", "value")];
    label.append(element("b", "", track.name), element("small", "", track.kind), value);
    row.append(label);
    list.append(row);
    if (typeof uPlot === "undefined") return { track, value };
    const cycleAxis = { side: 0, size: position === 0 ? 22 : 0, font: "10px monospace", ticks: { show: false }, grid: { stroke: "#edf0f5", width: 1 } };
    cycleAxis.incrs = [1, 2, 5, 10, 20, 50, 100, 200, 500];
    cycleAxis.values = (_, ticks) => ticks.map(tick => (position === 0 ? data.cycles[tick] ?? "" : ""));
    const width = Math.max(200, row.clientWidth - label.offsetWidth);
    const plot = plotOf(track, rows, { width, axes: [cycleAxis], hooks: { drawClear: [shade] } }, row);
    listen(plot);
    return { track, value, plot };
  }

  function draw() {
    const words = filter.value.toLowerCase().split(/[\s,]+/).filter(word => word);
    const matching = data.tracks.filter(track => words.length === 0 || words.some(word => `${track.name} ${track.kind}`.toLowerCase().includes(word)));
    for (const { plot } of shown) plot?.destroy();
    list.replaceChildren();
    shown = matching.slice(0, mostTracks).map(addTrack);
    const notes = [
      matching.length === 0 && "No signal matches.",
      matching.length > mostTracks && `${matching.length - mostTracks} more signals match; narrow the filter to see them.`,
      data.leftOut > 0 && `${data.leftOut} further signals are not in this page; --vcd keeps all.`,
      typeof uPlot === "undefined" && "This build of gnps-verify lacks uPlot, and so draws no curves.",
    ];
    list.append(...notes.filter(note => note).map(note => element("p", "note", note)));
    setView(view.min, view.max - view.min);
    setCursor(cursor);
  }

  const actions = {
    in: () => zoom(0.5),
    out: () => zoom(2),
    all: () => setView(0, rows.length),
    back: () => setCursor(cursor - 1),
    on: () => setCursor(cursor + 1),
  };
  for (const button of root.querySelectorAll("button")) button.onclick = actions[button.dataset.do];
  root.querySelector(".panes").onkeydown = event => {
    const action = { ArrowLeft: "back", ArrowRight: "on", "+": "in", "-": "out" }[event.key];
    if (action) event.preventDefault();
    actions[action]?.();
  };
  filter.oninput = draw;
  addEventListener("resize", () => root.offsetParent && draw());
  if (data.fails) setView(rows.length - 32, 32);
  else setView(0, 200);
  draw();
}
