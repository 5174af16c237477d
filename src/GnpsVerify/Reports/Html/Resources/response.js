// The gain of a notch goes down without end, and would flatten the rest.
const mostDecibels = 160;

function plotResponse(root, points, key, label, height, range) {
  const value = (_, number) => (number === null ? "" : `${Number(number.toPrecision(5))}`);
  const line = (name, stroke, dash) => ({ label: root.dataset[name], stroke: () => colour(stroke), width: 1.6, dash, value });
  const rule = { stroke: () => colour("grid"), width: 1 };
  const axis = { stroke: () => colour("soft"), grid: rule, ticks: rule };
  const options = {
    width: root.clientWidth,
    height,
    series: [{ label: root.dataset.unit, value }, line("fixed", "rtl"), line("real", "real", [5, 4])],
    scales: { x: { time: false, distr: 3, range: (_, least, most) => [uPlot.rangeLog(least, most, 10, false)[0], least < most ? most : most * 2] }, y: { range } },
    axes: [{ ...axis, label: root.dataset.unit, values: (_, ticks) => ticks.map(tick => value(_, tick)) }, { ...axis, label }],
    cursor: { sync: { key: "response" } },
  };
  const columns = ["frequency", `fixed_${key}`, `real_${key}`].map(name => points.map(point => point[name]));
  const plot = new uPlot(options, columns, root);
  onNewWidth(root, () => plot.setSize({ width: root.clientWidth, height }));
  onNewTheme(() => plot.redraw());
}

function startResponse(root) {
  const points = JSON.parse(root.querySelector("script").textContent);
  if (typeof uPlot === "undefined" || points.length === 0) {
    root.nextElementSibling.textContent = points.length === 0 ? "There is no frequency above 0 to draw." : "This build has no uPlot, and so draws no curves.";
    return;
  }
  plotResponse(root, points, "db", "gain in dB", 340, (_, least, most) => [Math.max(least, most - mostDecibels) - 3, most + 3]);
  plotResponse(root, points, "degrees", "phase in degrees", 240, [-190, 190]);
}

startResponse(document.getElementById("response"));
