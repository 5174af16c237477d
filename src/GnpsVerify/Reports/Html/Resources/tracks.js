// Draws one signal of a waveform.
function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

// A source that a signal does not have is null.
function valuesOf(signal) {
  const own = signal.source === "model" || signal.source === "compared";
  return {
    model: own ? signal.values : null,
    rtl: signal.source === "model" ? null : signal.rtl ?? signal.values,
    real: signal.real ?? null,
  };
}

function isUnknown(signal, row) {
  return ["x", "z"].includes(valuesOf(signal).rtl?.[row]);
}

// The value of an FSM's variable is the number of a state.
function named(signal, value) {
  return signal.states && Object.hasOwn(signal.states, value) ? `${signal.states[value]} (${value})` : value;
}

function describeValue(signal, row) {
  const [value, rtl, real] = [signal.values[row], signal.rtl?.[row] ?? signal.values[row], signal.real?.[row]];
  const isFree = rtl === "-";
  const isWrong = !isFree && rtl !== value;
  const lines = isWrong ? [`model ${named(signal, value)}`, `RTL ${named(signal, rtl)}`] : [named(signal, value)];
  return { text: [...lines, isFree && "not compared", real && `real ${real}`].filter(line => line).join("\n"), isWrong };
}

function axisOfValues(signal, curves) {
  const isHex = signal.values.some(value => value.startsWith("0x"));
  const hexText = tick => (Number.isInteger(tick) && tick >= 0 && tick < 2 ** 28 ? `0x${tick.toString(16)}` : "");
  const numberText = tick => (isHex ? hexText(tick) : `${Number(tick.toPrecision(4))}`);
  const text = tick => (signal.is_bit ? "" : signal.states?.[tick]?.replace(/^(.{4}).{2,}(.{4})$/, "$1…$2") ?? numberText(tick));
  const axis = { size: 64, space: 22, font: "10px monospace", stroke: colour("soft"), ticks: { show: false }, grid: { show: false } };
  axis.values = (_, ticks) => ticks.map(text);
  // The room round a curve that stands still is no value of the signal.
  const distinct = new Set(curves.flat().filter(value => value !== null));
  if (distinct.size === 1) axis.splits = () => [...distinct];
  if (isHex) axis.incrs = Array.from({ length: 66 }, (_, power) => 2 ** power);
  if (signal.states) axis.incrs = [1, 2, 5, 10, 20, 50, 100, 1e3, 1e6, 1e9, 1e12, 1e15, 1e20];
  return axis;
}

// Only the first plot of a waveform has the numbers of the rows above it.
function axisOfRows(rows, isFirst) {
  const axis = { side: 0, size: isFirst ? 22 : 0, font: "10px monospace", stroke: colour("soft"), ticks: { show: false } };
  const beginsCycle = tick => rows[tick] && rows[tick].number !== rows[tick - 1]?.number;
  axis.grid = { stroke: colour("grid"), width: 1 };
  axis.incrs = [1, 2, 5, 10, 20, 50, 100, 200, 500];
  axis.values = (_, ticks) => ticks.map(tick => (isFirst && beginsCycle(tick) ? rows[tick].number : ""));
  // Where a cycle has two rows, the ticks stand at the starts of cycles.
  if (rows[0].half)
    axis.splits = (_, __, least, most, step) =>
      [...rows.keys()].filter(tick => tick >= least && tick <= most && beginsCycle(tick) && rows[tick].number % Math.ceil(step / 2) === 0);
  return axis;
}

function plotOf(signal, rows, { width, isFirst, shade }, parent) {
  // Each value lasts from its row to the next, so it has a point at either end.
  const places = [...rows.keys()].flatMap(row => [row, row + 0.999]);
  const number = value => (Number.isFinite(Number(value ?? NaN)) ? Number(value) : null);
  const curves = Object.values(valuesOf(signal)).map(values => places.map(place => number(values?.[Math.floor(place)])));
  const line = (name, width, dash) => ({ stroke: colour(name), width, dash, points: { show: false } });
  const margin = (least, most) => (least === most ? 1 : (most - least) / 8);
  const range = (_, least, most) => (signal.is_bit ? [-0.15, 1.15] : [least - margin(least, most), most + margin(least, most)]);
  const rowAxis = axisOfRows(rows, isFirst);
  const options = {
    width,
    height: (signal.is_bit ? 34 : 72) + rowAxis.size,
    padding: [5, 16, 5, 0],
    series: [{}, line("model", 5), line("rtl", 1.4), line("real", 1.4, [4, 3])],
    scales: { x: { time: false }, y: { range } },
    axes: [rowAxis, axisOfValues(signal, curves)],
    legend: { show: false },
    cursor: { x: false, y: false, drag: { x: false, y: false }, points: { show: false }, bind: { dblclick: () => null } },
    hooks: { drawClear: [plot => shade(plot, signal)] },
  };
  return new uPlot(options, [places, ...curves], parent);
}

function addTrack(list, signal, rows, isFirst, shade) {
  const [track, label, value] = [element("div", "track"), element("div", "label"), element("div", "value")];
  label.append(element("b", "", signal.name), element("small", "", signal.kind), value);
  track.append(label);
  list.append(track);
  const width = Math.max(200, track.clientWidth - label.offsetWidth);
  const plot = typeof uPlot === "undefined" ? null : plotOf(signal, rows, { width, isFirst, shade }, track);
  return { signal, value, plot };
}

