const table = document.getElementById("instances");
const filter = document.getElementById("filter");
const body = table.tBodies[0];
const headers = [...table.tHead.rows[0].cells];
const names = headers.map((header) => header.textContent.toLowerCase());
const rows = [...body.rows].map((row) => ({ row, cells: [...row.cells].map((cell) => cell.textContent.toLowerCase()) }));

/** @param {string} word @returns {(cells: string[]) => boolean} */
function matcher(word) {
  const [, name, sign, value] = word.replace(/^lambda/, "λ").replace(/^beta/, "β").match(/^([^<=>]+)([<=>])(.+)$/) ?? [];
  const column = names.indexOf(name);
  const anywhere = (cells) => cells.some((cell) => cell.includes(word));
  if (column < 0) return anywhere;
  if (sign === "=") return (cells) => cells[column] === value || parseFloat(cells[column]) === Number(value);
  return (cells) => Math.sign(parseFloat(cells[column]) - Number(value)) === (sign === "<" ? -1 : 1);
}

function show() {
  const tests = filter.value.toLowerCase().split(/\s+/).filter(Boolean).map(matcher);
  let count = 0;
  for (const { row, cells } of rows) {
    row.hidden = !tests.every((test) => test(cells));
    count += !row.hidden;
  }
  document.getElementById("count").textContent = `${count} of ${rows.length}`;
}

/** Unknown cells go last either way. @param {number} column */
function sort(column) {
  const way = headers[column].getAttribute("aria-sort") === "ascending" ? -1 : 1;
  for (const header of headers) header.removeAttribute("aria-sort");
  headers[column].setAttribute("aria-sort", way > 0 ? "ascending" : "descending");
  const unknown = (cell) => cell === "" || cell === "–";
  const collator = new Intl.Collator("en", { numeric: true });
  rows.sort(({ cells: { [column]: a } }, { cells: { [column]: b } }) =>
    unknown(a) - unknown(b) || way * (Number.isNaN(a - b) ? collator.compare(a, b) : a - b));
  const sorted = document.createDocumentFragment();
  for (const { row } of rows) sorted.append(row);
  body.append(sorted);
}

headers.forEach((header, column) => header.addEventListener("click", () => sort(column)));
filter.addEventListener("input", show);
show();
