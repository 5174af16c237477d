// One waveform: its filter, its zoom and its cursor.
const mostTracks = 30;
// A pointer that moves by fewer pixels has clicked, and not dragged.
const leastDrag = 5;

class Viewer {
  // The keys go to the one that was last used.
  static active = null;

  constructor(root, name) {
    this.root = root;
    this.data = JSON.parse(root.querySelector("script").textContent);
    this.rows = this.data.rows;
    this.tracks = [];
    this.cursor = this.data.fails ? this.rows.length - 1 : Math.max(0, this.rows.findIndex(row => row.mark));
    this.isPinned = false;
    root.append(document.getElementById("viewer").content.cloneNode(true));

    for (const button of root.querySelectorAll("button")) button.onclick = () => this.do(button.dataset.do);
    root.onpointerdown = () => (Viewer.active = this);
    root.addEventListener("focusin", root.onpointerdown);
    rememberField(this.part("input"), name, () => this.draw());
    onNewWidth(root, () => this.draw());
    onNewTheme(() => this.draw());
    this.showLegend();
    if (this.data.fails) this.setView(this.rows.length - 32, 32);
    else this.setView(0, 200);
    this.draw();
  }

  part(selector) {
    return this.root.querySelector(selector);
  }

  get length() {
    return this.view.max - this.view.min;
  }

  do(action) {
    if (action === "in") this.zoom(0.5);
    if (action === "out") this.zoom(2);
    if (action === "all") this.setView(0, this.rows.length);
    if (action === "back") this.setCursor(this.cursor - 1, true);
    if (action === "on") this.setCursor(this.cursor + 1, true);
    if (action === "free") this.setCursor(this.cursor, false);
  }

  showLegend() {
    const has = test => this.data.signals.some(test);
    const isUsed = {
      model: has(signal => valuesOf(signal).model),
      rtl: has(signal => signal.source === "rtl" || signal.source === "compared"),
      log: has(signal => signal.source === "log"),
      real: has(signal => signal.real),
      event: this.rows.some(row => row.event),
      unknown: has(signal => this.rows.some((_, place) => isUnknown(signal, place))),
      fault: this.data.fails || this.rows.some(row => row.mark),
    };
    for (const [name, used] of Object.entries(isUsed)) this.part(`.of-${name}`).hidden = !used;
  }

  setView(min, length) {
    const { rows, data } = this;
    length = Math.min(rows.length, Math.max(4, length));
    min = Math.max(0, Math.min(min, rows.length - length));
    this.view = { min, max: min + length };
    for (const { plot } of this.tracks) plot?.setScale("x", this.view);
    const [first, last] = [Math.floor(min), Math.ceil(min + length) - 1].map(row => rows[Math.min(row, rows.length - 1)].number);
    this.part(".range").textContent = `Showing ${data.unit}s ${first} to ${last}; the page has ${rows[0].number} to ${rows.at(-1).number}.`;
  }

  zoom(factor, at = this.cursor + 0.5) {
    this.setView(at - (at - this.view.min) * factor, this.length * factor);
  }

  setCursor(place, isPinned) {
    this.cursor = Math.max(0, Math.min(this.rows.length - 1, place));
    this.isPinned = isPinned;
    if (this.cursor + 1 <= this.view.min || this.cursor >= this.view.max) this.setView(this.cursor - this.length / 2, this.length);
    for (const { signal, value, plot } of this.tracks) {
      const { text, isWrong } = describeValue(signal, this.cursor);
      value.textContent = text;
      value.classList.toggle("wrong", isWrong);
      plot?.redraw(false);
    }
    const row = this.rows[this.cursor];
    this.part(".cycle").textContent = [`${this.data.unit} ${row.number}`, row.half, row.event, row.mark].filter(part => part).join(" ");
    this.part(".pin").textContent = isPinned ? "pinned" : "";
    if (this.data.rules) this.showRules(row);
  }

  showRules(row) {
    const isEarlier = row.step_cycle !== undefined;
    const fired = [...(row.fired ?? []).map(rule => this.data.rules[rule]), ...(row.more_fired ? [`and ${row.more_fired} more`] : [])];
    const lines = fired.length > 0 ? fired : [row.fired ? "None." : "None: no step ends here."];
    this.part(".heading").textContent = isEarlier ? `Rules that fired in cycle ${row.step_cycle}, whose outputs show here` : "Rules that fired";
    this.part(".rules").replaceChildren(...lines.map(line => element("li", "", line)));
  }

  shade(plot, signal) {
    const band = (place, fill) => {
      const [left, right] = [place, place + 1].map(edge => plot.valToPos(Math.max(this.view.min, Math.min(this.view.max, edge)), "x", true));
      plot.ctx.fillStyle = this.bands[fill];
      plot.ctx.fillRect(left, plot.bbox.top, right > left ? Math.max(1, right - left) : 0, plot.bbox.height);
    };
    for (const [place, row] of this.rows.entries()) {
      if (row.mark || (this.data.fails && place === this.rows.length - 1)) band(place, "fault");
      else if (isUnknown(signal, place)) band(place, "unknown");
      else if (row.event) band(place, "event");
    }
    band(this.cursor, "cursor");
  }

  listen(plot) {
    const placeAt = event => plot.posToVal(event.clientX - plot.over.getBoundingClientRect().left, "x");
    let press = null;
    plot.over.onpointerdown = event => {
      press = { x: event.clientX, place: placeAt(event), hasDragged: false };
      plot.over.setPointerCapture(event.pointerId);
    };
    plot.over.onpointermove = event => {
      if (press) press.hasDragged ||= Math.abs(event.clientX - press.x) >= leastDrag;
      if (press?.hasDragged) this.setView(this.view.min + press.place - placeAt(event), this.length);
      if (press || this.isPinned) return;
      Viewer.active = this;
      this.setCursor(Math.floor(placeAt(event)), false);
    };
    plot.over.onpointerup = event => {
      if (press && !press.hasDragged) this.setCursor(Math.floor(placeAt(event)), true);
      press = null;
    };
    plot.over.onpointercancel = () => (press = null);
    plot.over.onwheel = event => {
      if (!event.ctrlKey) return;
      event.preventDefault();
      this.zoom(event.deltaY > 0 ? 1.4 : 1 / 1.4, placeAt(event));
    };
  }

  draw() {
    const list = this.part(".tracks");
    const words = this.part("input").value.toLowerCase().split(/[\s,]+/).filter(word => word);
    const matches = signal => words.length === 0 || words.some(word => `${signal.name} ${signal.kind}`.toLowerCase().includes(word));
    const matching = this.data.signals.filter(matches);
    this.bands = { event: colour("event"), fault: colour("fault-band"), unknown: colour("line"), cursor: colour("cursor") };
    for (const { plot } of this.tracks) plot?.destroy();
    list.replaceChildren();
    this.tracks = matching.slice(0, mostTracks).map((signal, place) => addTrack(list, signal, this.rows, place === 0, this.shade.bind(this)));
    for (const { plot } of this.tracks) if (plot) this.listen(plot);
    const notes = [
      matching.length === 0 && "No signal matches.",
      matching.length > mostTracks && `${matching.length - mostTracks} more signals match; narrow the filter to see them.`,
      this.data.left_out > 0 && `${this.data.left_out} further signals are not in this page; --vcd keeps all.`,
      typeof uPlot === "undefined" && "This build of gnps-verify lacks uPlot, and so draws no curves.",
    ];
    list.append(...notes.filter(note => note).map(note => element("p", "note", note)));
    this.setView(this.view.min, this.length);
    this.setCursor(this.cursor, this.isPinned);
  }
}

// With a modifier a key is the browser's, as Alt+Left is.
addEventListener("keydown", event => {
  const action = { ArrowLeft: "back", ArrowRight: "on", "+": "in", "-": "out", Escape: "free" }[event.key];
  if (!action || !Viewer.active || event.altKey || event.ctrlKey || event.metaKey || event.target.matches("input, select")) return;
  event.preventDefault();
  Viewer.active.do(action);
});

