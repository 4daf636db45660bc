/* exported drawMarks, emptyRadius, describe */
// What lies on the ground: the routes, the search, the efficient sites, the pins and the names.

const PIN_RADIUS = 11;
/** More routes than this are drawn thin, so that they do not hide the map. */
const MANY_ROUTES = 200;
/** The map has a town's name for each so many of its pixels, besides those of the nearest towns. */
const PIXELS_PER_NAME = 17000;

/**
 * The places at some steps from a site on a sphere, as a line whose longitudes run on without a jump.
 * @param {Pair} at
 * @param {number} radius
 * @param {{corner: Pair, degree: Pair}} globe
 */
function circleOnGlobe(at, radius, { corner, degree }) {
  const toRadians = Math.PI / 180;
  const angle = (radius * data.step) / 6371;
  const latitude = (corner[1] + at[1] / degree[1]) * toRadians;
  let turn = 0;
  return Array.from({ length: 361 }, (_, k) => {
    const ahead = Math.sin(angle) * Math.cos(k * toRadians);
    const height = Math.sin(latitude) * Math.cos(angle) + Math.cos(latitude) * ahead;
    const across = Math.cos(latitude) * Math.cos(angle) - Math.sin(latitude) * ahead;
    const east = Math.atan2(Math.sin(angle) * Math.sin(k * toRadians), across) / toRadians;
    turn = east - 360 * Math.round((east - turn) / 360);
    return [at[0] + turn * degree[0], (Math.asin(Math.min(Math.max(height, -1), 1)) / toRadians - corner[1]) * degree[1]];
  });
}

/**
 * From a site to the nearest town, in steps.
 * @param {Place} site
 */
function emptyRadius(site) {
  if (site.radius !== undefined) return site.radius;
  const common = data.points.commonWeight;
  const away = common > 0 && site.L >= 0 && !data.axes ? site.L / common / data.step : nearestTown(site.at).away;
  return data.ball || away === Infinity ? 0 : away;
}

/**
 * They start from the answer, so they fade while another site is shown.
 * @param {MapView} map
 */
function drawRoutes(map) {
  const isCurrent = Math.hypot(answer.at[0] - view.site.at[0], answer.at[1] - view.site.at[1]) < 1;
  const colour = isCurrent ? COLOURS.route : `${COLOURS.route}30`;
  map.tracePaths(data.routes, false);
  map.paint("", colour, data.routes.length > MANY_ROUTES ? 0.8 : 2);
  map.tracePaths(data.walks, false);
  map.pen.setLineDash([2, 3]);
  map.paint("", colour, 1);
  map.pen.setLineDash([]);
}

/**
 * Pruned squares are grey, and kept ones amber, as are those of the answer.
 * @param {MapView} map
 */
function drawSearch(map) {
  const styles = [["", "#26323c66"], ["#6b747c55", "#ffffffcc"], [`${COLOURS.box}55`, "#a06e00"]];
  styles.forEach(([fill, stroke], fate) => {
    map.pen.beginPath();
    for (let i = 0; i < view.events.length; i += 6) {
      if (Math.min(view.events[i + 5], 2) === fate) map.traceBox(view.events, i);
    }
    for (let i = 0; fate === 2 && view.events.length === 0 && i < data.boxes.length; i += 4) map.traceBox(data.boxes, i);
    map.paint(fill, stroke, 0.6);
  });
}

/**
 * The ball around a site that holds no town.
 * @param {MapView} map
 * @param {Place} site
 */
function drawBall(map, site) {
  const { pen } = map;
  const [x, y, radius] = [map.x(site.at[0]), map.y(site.at[1]), emptyRadius(site) * map.scale];
  pen.beginPath();
  if (data.globe) {
    const circle = circleOnGlobe(site.at, radius / map.scale, data.globe);
    const turn = 360 * data.globe.degree[0];
    map.tracePaths([-2, -1, 0, 1, 2].map((turns) => circle.flatMap(([a, b]) => [a + turns * turn, b])), false);
  } else if (data.ball) [...data.ball, data.ball[0]].forEach(([a, b]) => pen.lineTo(x + a * radius, y - b * radius));
  else if (data.metric === "l2") pen.arc(x, y, radius, 0, 2 * Math.PI);
  else if (data.metric === "linf") pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
  else [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 0]].forEach(([a, b]) => pen.lineTo(x + a * radius, y + b * radius));
  pen.setLineDash([6, 5]);
  map.paint(data.globe ? "" : `${COLOURS.site}12`, COLOURS.site, 1.5);
  pen.setLineDash([]);
}

/** The boxes that pins and names have taken, so that no two overlap. */
class Placement {
  /** @param {MapView} map */
  constructor(map) {
    this.map = map;
    /** At first the buttons and the scale. */
    this.taken = [[map.width - 56, 0, 56, 160], [0, map.height - 30, 190, 30]];
  }

  /**
   * Takes the first of some boxes that is free and in the frame. Each is its left, top, width and height.
   * @param {number[][]} boxes
   */
  takeFirst(boxes) {
    const found = boxes.find(([x, y, width, height]) => x >= 0 && y >= 0 && x + width <= this.map.width && y + height <= this.map.height &&
      this.taken.every(([a, b, across, down]) => x >= a + across || a >= x + width || y >= b + down || b >= y + height));
    if (found) this.taken.push(found);
    return found;
  }
}

/**
 * A pin stands on a short stalk, which leans aside where another pin is in the way.
 * @param {MapView} map
 * @param {Placement} placement
 * @param {Pair} at
 * @param {string} label
 * @param {string} colour
 */
function drawPin(map, placement, at, label, colour) {
  const { pen } = map;
  const [x, y, side] = [map.x(at[0]), map.y(at[1]), 2 * PIN_RADIUS];
  const heads = [19, 40].flatMap((stalk) => [0, 1, -1, 2, -2, 3, -3, 4].map((eighth) =>
    [x + stalk * Math.sin((eighth * Math.PI) / 4) - PIN_RADIUS, y - stalk * Math.cos((eighth * Math.PI) / 4) - PIN_RADIUS, side, side]));
  if (x < -1 || y < -1 || x > map.width + 1 || y > map.height + 1) return;
  const [left, top] = placement.takeFirst(heads) ?? heads[0];
  pen.beginPath();
  pen.moveTo(x, y);
  pen.lineTo(left + PIN_RADIUS, top + PIN_RADIUS);
  map.paint("", colour, 1.5);
  for (const [a, b, radius] of [[x, y, 3.5], [left + PIN_RADIUS, top + PIN_RADIUS, PIN_RADIUS]]) {
    pen.beginPath();
    pen.arc(a, b, radius, 0, 2 * Math.PI);
    map.paint(colour, "#fff", 1.2);
  }
  Object.assign(pen, { fillStyle: "#fff", font: "bold 12px system-ui, sans-serif", textAlign: "center" });
  pen.fillText(label, left + PIN_RADIUS, top + PIN_RADIUS + 4);
  pen.textAlign = "start";
}

/**
 * The nearest towns are in bold. More of the others get a name as the map is zoomed.
 * @param {MapView} map
 * @param {Placement} placement
 */
function drawNames(map, placement) {
  const { pen } = map;
  const { at, names, labelled, nearestLabelled } = data.points;
  let left = (map.width * map.height) / PIXELS_PER_NAME;
  let tries = 20 * left;
  labelled.forEach((i, rank) => {
    const [x, y, isNearest] = [map.x(at[2 * i]), map.y(at[2 * i + 1]), rank < nearestLabelled];
    if (!names[i] || x < 0 || y < 0 || x > map.width || y > map.height || (!isNearest && (left <= 0 || tries-- <= 0))) return;
    if (!placement.takeFirst([[x - 3, y - 3, 6, 6]]) && !isNearest) return;
    pen.font = `${isNearest ? "bold " : ""}12px system-ui, sans-serif`;
    const width = pen.measureText(names[i]).width;
    const box = placement.takeFirst([[6, -7], [-6 - width, -7], [-width / 2, 5], [-width / 2, -19], [4, 4], [-4 - width, 4]]
      .map(([across, down]) => [x + across, y + down, width, 14]));
    if (!box) return;
    left -= isNearest ? 0 : 1;
    Object.assign(pen, { fillStyle: COLOURS.ink, strokeStyle: "#ffffffe0", lineWidth: 3 });
    for (const write of [pen.strokeText, pen.fillText]) write.call(pen, names[i], box[0], box[1] + 11);
    pen.beginPath();
    pen.arc(x, y, 2.5, 0, 2 * Math.PI);
    map.paint("#fff", COLOURS.ink, 1.2);
  });
}

/** @param {MapView} map */
function drawScale(map) {
  const { pen } = map;
  const length = roundNumbers(0, (map.width / map.scale) * data.step, 6)[1];
  const [end, y] = [14 + (length / data.step) * map.scale, map.height - 12];
  const label = `${plainLength(length)}${data.globe ? ", from north to south" : ""}`;
  Object.assign(pen, { fillStyle: "#ffffffd0", font: "12px system-ui, sans-serif" });
  pen.fillRect(6, y - 15, end + 10 + pen.measureText(label).width, 22);
  pen.beginPath();
  [[14, y - 6], [14, y], [end, y], [end, y - 6]].forEach(([a, b]) => pen.lineTo(a, b));
  map.paint("", COLOURS.ink);
  pen.fillStyle = COLOURS.ink;
  pen.fillText(label, end + 8, y + 1);
}

/** @param {MapView} map */
function drawMarks(map) {
  const { pen } = map;
  const dot = (/** @type {Place} */ { at }, /** @type {number} */ radius) => {
    pen.beginPath();
    pen.arc(map.x(at[0]), map.y(at[1]), radius, 0, 2 * Math.PI);
  };
  if (view.shown.has("routes")) drawRoutes(map);
  if (view.shown.has("squares")) drawSearch(map);
  pen.beginPath();
  for (const { from, to } of view.shown.has("efficient") ? (data.frontier?.segments ?? []) : []) {
    pen.moveTo(map.x(from.at[0]), map.y(from.at[1]));
    pen.lineTo(map.x(to.at[0]) + 0.01, map.y(to.at[1]));
  }
  map.paint("", COLOURS.efficient, 3.5);
  const current = view.site ? facilitiesOf(view.site) : [];
  if (view.shown.has("ball")) current.forEach((site) => drawBall(map, site));
  for (const site of view.pinned.flatMap(facilitiesOf)) {
    dot(site, 5);
    map.paint("#fff", COLOURS.ink, 2);
  }
  const placement = new Placement(map);
  const pins = [...data.pins.map((pin) => ({ pin, colour: COLOURS.site })), ...(view.shown.has("efficient") ? data.steps : []).map((pin) => ({ pin, colour: COLOURS.efficient }))];
  for (const { at } of pins.flatMap(({ pin }) => facilitiesOf(pin))) placement.taken.push([map.x(at[0]) - 3, map.y(at[1]) - 3, 6, 6]);
  for (const { pin, colour } of pins) facilitiesOf(pin).forEach(({ at }) => drawPin(map, placement, at, pin.label, colour));
  for (const site of current) {
    dot(site, 5.5);
    map.paint(COLOURS.site, "#fff", 1.5);
  }
  if (view.shown.has("names")) drawNames(map, placement);
  drawScale(map);
}

/**
 * What lies under a pixel, in words.
 * @param {MapView} map
 * @param {number} x
 * @param {number} y
 */
function describe(map, x, y) {
  const away = (/** @type {number} */ a, /** @type {number} */ b) => Math.hypot(map.x(a) - x, map.y(b) - y);
  const marks = [...data.marks, ...view.pinned].filter((mark) => facilitiesOf(mark).some(({ at }) => away(...at) < 8));
  if (marks.length > 0) return [...new Set(marks.map(({ name }) => name))].join(", ");
  let best = { text: "", away: 10 };
  data.points.weights.forEach((weight, i) => {
    const gap = away(data.points.at[2 * i], data.points.at[2 * i + 1]);
    if (gap >= best.away) return;
    const note = weight === 0 ? " (not protected)" : ` (weight ${weight})`;
    best = { text: data.points.names[i] + (weight === data.points.commonWeight && weight > 0 ? "" : note), away: gap };
  });
  return best.text;
}
