/* exported setUpCandidates */
// The candidates that the reader keeps: their ranking, and their download.

/**
 * Text that a spreadsheet would run as a formula gets an apostrophe in front.
 * @param {string | number} value
 */
function csvCell(value) {
  if (typeof value === "number") return Number.isNaN(value) ? "" : String(value);
  return `"${/^\s*[=+\-@]/.test(value) ? "'" : ""}${value.replaceAll('"', '""')}"`;
}

/** @param {Frontier} frontier */
function setUpCandidates({ segments }) {
  const field = (/** @type {string} */ id) => byId(id, HTMLInputElement);
  const read = (/** @type {string} */ kind) => ({ L: field(`${kind}-L`).valueAsNumber, W: field(`${kind}-W`).valueAsNumber });
  const keys = /** @type {const} */ (["L", "W"]);
  let pins = 0;

  function thresholdProblem() {
    const [indifference, preference] = [read("indifference"), read("preference")];
    if (!keys.every((key) => indifference[key] >= 0 && preference[key] >= 0)) return "Each threshold must be a number that is not negative.";
    return keys.every((key) => indifference[key] <= preference[key]) ? "" : "A negligible difference cannot be larger than a decisive one.";
  }

  function ranked() {
    const flows = thresholdProblem() ? [] : netFlows(view.pinned, read("indifference"), read("preference"), view.importance);
    return view.pinned.map((mark, i) => ({ mark, flow: flows[i] ?? NaN })).sort((a, b) => b.flow - a.flow);
  }

  function draw() {
    byId("ranking", HTMLElement).hidden = byId("download", HTMLButtonElement).disabled = view.pinned.length === 0;
    byId("ranking-problem", HTMLElement).textContent = thresholdProblem();
    const body = byId("candidates", HTMLTableSectionElement);
    body.replaceChildren();
    ranked().forEach(({ mark, flow }, rank) => {
      const row = body.insertRow();
      const shownFlow = Number.isNaN(flow) ? "" : figure(Math.round(flow * 1e4) / 1e4);
      for (const text of [shownFlow && String(rank + 1), mark.name, siteText(mark), nearestText(mark), ...(data.haul ? [haulText(mark)] : []),
        figure(natural("L", mark.L)), figure(natural("W", mark.W)), shownFlow]) {
        row.insertCell().textContent = text;
      }
      const remove = Object.assign(document.createElement("button"), { type: "button", textContent: "×", ariaLabel: `Remove ${mark.name}` });
      remove.addEventListener("click", () => {
        view.pinned = view.pinned.filter((other) => other !== mark);
        redraw();
        byId("pin", HTMLButtonElement).focus();
      });
      row.insertCell().append(remove);
    });
  }

  for (const key of keys) {
    const span = segments[segments.length - 1].to[key] - segments[0].from[key];
    for (const [kind, share] of Object.entries({ indifference: 0.02, preference: 0.5 })) {
      field(`${kind}-${key}`).value = String(Number((share * span).toPrecision(2)));
      field(`${kind}-${key}`).addEventListener("input", draw);
    }
  }
  byId("pin", HTMLButtonElement).addEventListener("click", () => {
    if (view.pinned.some(({ L, W }) => L === view.site.L && W === view.site.W)) return;
    view.pinned.push({ ...view.site, role: "candidate", name: `kept ${++pins}` });
    redraw();
  });
  byId("download", HTMLButtonElement).addEventListener("click", () => {
    const rows = ranked().flatMap(({ mark, flow }) => facilitiesOf(mark).map((site) =>
      [mark.name, ...site.location, natural("L", mark.L), natural("W", mark.W), flow, (data.isLength && site.nearest) || nearestTown(site.at).name].map(csvCell).join()));
    const text = [`name,${data.isMap ? "lon,lat" : "x,y"},${data.axes ? keys.map(nameOf).map(csvCell).join() : "L,W"},net_flow,nearest_town`, ...rows, ""].join("\n");
    Object.assign(document.createElement("a"), { href: `data:text/csv;charset=utf-8,${encodeURIComponent(text)}`, download: "candidates.csv" }).click();
  });
  byId("nearest-column", HTMLTableCellElement).textContent = data.nearestNoun;
  onRedraw(draw);
}
