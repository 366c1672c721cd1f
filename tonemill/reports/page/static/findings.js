/* The list of findings. Only one page of it is ever in the document. */

const PAGE_SIZE = 15;
const list = { all: [], sorted: [], matching: [], key: "rank", direction: 1, page: 0 };

/** Searching ignores case and tone marks: "tsiah" finds "Tsia̍h". */
const folded = (text) => text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();

tonemill.showFindings = (rows) => {
  list.all = rows.map(([id, code, severity, start, message, speaker, text, score], rank) => (
    { rank, id, code, severity, start, message, speaker, text, score }
  ));
  sortFindings();
};

function sortFindings() {
  const { key, direction } = list;
  list.sorted = [...list.all].sort(({ [key]: a }, { [key]: b }) =>
    a === b ? 0 : a === null ? 1 : b === null ? -1 : a < b ? -direction : direction);
  for (const button of $$("[data-sort]")) {
    const order = direction > 0 ? "ascending" : "descending";
    button.parentNode.setAttribute("aria-sort", button.dataset.sort === key ? order : "none");
  }
  filterFindings();
}

function filterFindings() {
  const { query, severity, code } = $("#filters").elements;
  const [wanted, level, kind] = [folded(query.value.trim()), severity.value, code.value];
  const mentions = (row) =>
    (row.words ??= folded([row.id, row.speaker, row.text, row.message].join("\n"))).includes(wanted);
  list.matching = list.sorted.filter((row) =>
    (!level || row.severity === level) && (!kind || row.code === kind) && (!wanted || mentions(row)));
  $("#advice").hidden = !kind;
  $("#advice").textContent = code.selectedOptions[0].dataset.advice?.replaceAll("`", "");
  showPage(0);
}

function showPage(page) {
  list.page = page;
  const first = page * PAGE_SIZE;
  const rows = list.matching.slice(first, first + PAGE_SIZE);
  const unlisted = $("#finding-list").dataset.total - list.all.length;
  const range = `${count(first + 1)}–${count(first + rows.length)} of ${count(list.matching.length)}.`;
  const rest = ` Only the worst of each kind are here; the findings table has ${count(unlisted)} more.`;
  $("#finding-list tbody").replaceChildren(...rows.map(findingRow));
  $("#finding-count").textContent = (rows.length ? range : "Nothing matches.") + (unlisted ? rest : "");
  $("#previous-page").disabled = page === 0;
  $("#next-page").disabled = first + PAGE_SIZE >= list.matching.length;
}

function findingRow(row) {
  const clip = clipNumbers.get(row.id);
  const open = () => {
    openClip(clip);
    $("#listen").scrollIntoView();
  };
  const name = clip === undefined
    ? row.id
    : element("button", { type: "button", title: "Open this utterance", onclick: open }, `▸ ${row.id}`);
  const time = row.start === null ? null : element("small", {}, `at ${row.start.toFixed(2)} s`);
  return element("tr", { className: row.severity },
    element("td", {}, element("span", { className: "badge" }, row.severity)),
    element("td", {}, row.code),
    element("td", { className: "text" }, name, element("small", { lang: "zh-Hant" }, row.text)),
    element("td", {}, row.speaker),
    element("td", { className: "text" }, row.message, time),
    element("td", {}, row.score?.toFixed(2)));
}

if ($("#finding-list")) {
  $("#filters").oninput = filterFindings;
  $("#filters").onsubmit = (event) => event.preventDefault();
  $("#previous-page").onclick = () => showPage(list.page - 1);
  $("#next-page").onclick = () => showPage(list.page + 1);
  for (const button of $$("[data-sort]")) {
    button.onclick = () => {
      list.direction = list.key === button.dataset.sort ? -list.direction : 1;
      list.key = button.dataset.sort;
      sortFindings();
    };
  }
  for (const link of $$("[data-code]")) {
    link.onclick = () => {
      $("#filters").reset();
      $("#filters").elements.code.value = link.dataset.code;
      filterFindings();
    };
  }
  addEventListener("DOMContentLoaded", () => load("findings", $("#finding-count")));
}
