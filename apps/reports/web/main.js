// Shows the parts that this answer has.

for (const [id, isShown] of Object.entries({
  sites: data.pins.length,
  "trade-off": data.frontier,
  ranking: data.frontier,
  search: data.traces.length,
  "zoom-site": view.site,
  "haul-field": data.haul,
  "haul-column": data.haul,
  appendix: document.querySelector("#appendix pre")?.textContent,
})) {
  byId(id, HTMLElement).hidden = !isShown;
}
// Where there is room beside the map, its key goes there.
if (!data.frontier) byId("beside", HTMLElement).append(byId("key", HTMLElement));
if (data.pins.length === 1) byId("sites-title", HTMLElement).textContent = "The site";
for (const key of data.axes ? /** @type {const} */ (["L", "W"]) : []) {
  document.querySelectorAll(`.name-${key}`).forEach((word) => (word.textContent = nameOf(key)));
}
byId("notes", HTMLElement).textContent = data.notes.join(" ");

setUpLegend();
setUpMap();
if (data.frontier) {
  setUpCurve(data.frontier);
  setUpCandidates(data.frontier);
}
if (data.traces.length > 0) setUpSearch();
addEventListener("resize", redraw);
redraw();
