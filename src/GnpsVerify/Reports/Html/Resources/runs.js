// Sorts and filters the table of runs.
function startRunTable(table) {
  const rows = [...table.tBodies[0].rows];
  const filter = document.getElementById("run-filter");
  const verdict = document.getElementById("run-verdict");
  const order = new Intl.Collator("en", { numeric: true });
  const textOf = (row, column) => row.cells[column].textContent;
  const numberOf = (row, column) => Number(textOf(row, column).replace(/[,%]/g, "") || -1);

  function show() {
    const words = filter.value.toLowerCase().split(/\s+/);
    for (const row of rows) {
      const text = [...row.cells].map(cell => cell.textContent).join(" ").toLowerCase();
      row.hidden = !words.every(word => text.includes(word)) || !["", textOf(row, 0)].includes(verdict.value);
    }
    document.getElementById("run-count").textContent = `${rows.filter(row => !row.hidden).length} of ${rows.length} runs`;
  }

  function sortBy(header) {
    const sign = header.ariaSort === "ascending" ? -1 : 1;
    const column = header.cellIndex;
    const compare = header.className === "n"
      ? (one, other) => numberOf(one, column) - numberOf(other, column)
      : (one, other) => order.compare(textOf(one, column), textOf(other, column));
    for (const other of header.parentNode.cells) other.ariaSort = null;
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    table.tBodies[0].append(...rows.sort((one, other) => sign * compare(one, other)));
  }

  for (const header of table.tHead.rows[0].cells) {
    const button = document.createElement("button");
    button.textContent = header.textContent;
    button.onclick = () => sortBy(header);
    header.replaceChildren(button);
  }
  filter.oninput = verdict.oninput = show;
  document.getElementById("run-tools").hidden = false;
  show();
}

// A run's waveforms are drawn when it is first shown.
function startShownRun() {
  const run = document.querySelector(".run:target") ?? document.querySelector(".run.first");
  const waves = run?.querySelector(".waves");
  if (waves && !waves.querySelector(".panes")) startViewer(waves);
  for (const link of document.querySelectorAll("#runs a")) link.closest("tr").classList.toggle("shown", link.hash === `#${run.id}`);
}

if (document.getElementById("runs")) startRunTable(document.getElementById("runs"));
addEventListener("hashchange", startShownRun);
startShownRun();
