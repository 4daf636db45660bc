/* exported setUpLegend, switchOn */
// The key of the map, in which each entry is a switch.

/**
 * @param {string} part Its name in `view.shown`.
 * @param {string} text
 * @param {"dot" | "line" | "area" | "ramp" | ""} shape Of its sample.
 * @param {string} colour
 */
function addSwitch(part, text, shape, colour, isOn = true) {
  const box = Object.assign(document.createElement("input"), { type: "checkbox", checked: isOn, id: `show-${part}` });
  const sample = Object.assign(document.createElement("span"), { className: `key ${shape}`, hidden: !shape });
  sample.style.background = colour;
  const label = document.createElement("label");
  label.append(box, sample, text);
  byId("legend", HTMLElement).appendChild(document.createElement("li")).append(label);
  if (isOn) view.shown.add(part);
  box.addEventListener("change", () => {
    view.shown[box.checked ? "add" : "delete"](part);
    redraw();
  });
}

/** @param {string} part */
function switchOn(part) {
  byId(`show-${part}`, HTMLInputElement).checked = true;
  view.shown.add(part);
}

function setUpLegend() {
  const isTradeOff = data.marks.some(({ name }) => name === "balanced site" || name === "your site");
  const { sizes, sizeMeans, labelled } = data.points;
  if (sizes.length > 0) addSwitch("towns", sizeMeans ? `towns (${sizeMeans})` : "towns", "dot", COLOURS.ink);
  if (labelled.length > 0) addSwitch("names", "names", "", "");
  data.layers.forEach(({ name, colour, rings, lines, isShown }, k) => {
    if (isShown) addSwitch(`layer-${k}`, name, rings.length > 0 ? "area" : lines.some((line) => line.length > 2) ? "line" : "dot", colour);
    data.zones.forEach((zone, z) => zone.layer === k && addSwitch(`zone-${z}`, zone.keepsAway ? `setback: ${zone.name}` : zone.name, "area", `${colour}29`, zone.keepsAway));
  });
  // On a network the site keeps to the lines, whatever land is left.
  if (data.land?.length) addSwitch("land", "land that is left", "area", COLOURS.land, data.routes.length === 0);
  if (data.field) {
    const text = data.isLength ? `distance, up to ${plainLength(data.field.greatest)}` : "weighted distance";
    addSwitch("field", text, "ramp", "linear-gradient(to right, #fbfcf8, #7fbf9e)", !data.land);
  }
  if (data.routes.length > 0) addSwitch("routes", "routes to the towns", "line", COLOURS.route);
  if (view.site) addSwitch("ball", `reach to the ${data.nearestNoun}`, "line", `repeating-linear-gradient(to right, ${COLOURS.site} 0 5px, #fff 0 8px)`);
  // Where the question was for given sites, the trade-off is only background.
  if (data.frontier) addSwitch("efficient", "sites on the curve", "line", COLOURS.efficient, isTradeOff);
  if (data.boxes.length > 0 || data.traces.length > 0) {
    addSwitch("squares", data.boxRole === "near-optimal" ? "near-optimal squares" : "squares of the search", "area", "#f6dda6", !isTradeOff || data.traces.length > 0);
  }
}
