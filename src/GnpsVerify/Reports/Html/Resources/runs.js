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

  function sortBy({ column, sign }) {
    const header = table.tHead.rows[0].cells[column];
    const compare = header.className === "n"
      ? (one, other) => numberOf(one, column) - numberOf(other, column)
      : (one, other) => order.compare(textOf(one, column), textOf(other, column));
    for (const other of header.parentNode.cells) other.ariaSort = null;
    header.ariaSort = sign > 0 ? "ascending" : "descending";
    table.tBodies[0].append(...[...rows].sort((one, other) => sign * compare(one, other)));
  }

  for (const header of table.tHead.rows[0].cells) {
    const button = document.createElement("button");
    button.textContent = header.textContent;
    button.onclick = () => {
      remember({ sort: { column: header.cellIndex, sign: header.ariaSort === "ascending" ? -1 : 1 } });
      sortBy(remembered.sort);
    };
    header.replaceChildren(button);
  }
  if (remembered.sort) sortBy(remembered.sort);
  rememberField(filter, "runs", show);
  rememberField(verdict, "verdict", show);
  document.getElementById("run-tools").hidden = false;
  show();
}

const viewers = new Map();

// A run's waveforms are drawn when it is first shown. While the page loads, :target matches nothing yet, so the address decides.
function showRun() {
  const runs = [...document.querySelectorAll(".run")];
  const run = runs.find(each => `#${each.id}` === location.hash) ?? document.querySelector(".run.first");
  if (!run) return;
  for (const part of document.querySelectorAll(".run, .model")) part.style.display = part.contains(run) ? "block" : "";
  document.body.classList.add("scripted");
  for (const link of document.querySelectorAll("#runs a")) link.closest("tr").classList.toggle("shown", link.hash === `#${run.id}`);
  if (!viewers.has(run)) viewers.set(run, [...run.querySelectorAll(".waves")].map((root, place) => new Viewer(root, `${run.id} ${place}`)));
  Viewer.active = viewers.get(run)[0];
}

if (document.getElementById("runs")) startRunTable(document.getElementById("runs"));
addEventListener("hashchange", showRun);
showRun();
