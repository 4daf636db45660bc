/* exported drawGround */
// What lies under the sites: the region, the land, the setbacks, the layers and the towns.

/** The distance field as an image with one pixel for each of its cells. */
function fieldImage() {
  if (!data.field) return null;
  const { columns, letters } = data.field;
  const image = new ImageData(columns, letters.length / columns);
  for (let i = 0; i < letters.length; i++) {
    const share = (letters.charCodeAt(i) - 63) / 63;
    image.data.set([251 - 124 * share, 252 - 61 * share, 248 - 90 * share, 255], 4 * i);
  }
  const canvas = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

const FIELD = fieldImage();
/** A region may be only lines or points. */
const HAS_AREA = data.rings.some((ring) => ring.length > 4);

/**
 * What the rules take away is grey.
 * @param {MapView} map
 */
function drawRegion(map) {
  const { pen } = map;
  const land = view.shown.has("land") ? data.land : null;
  map.tracePaths(data.rings, true);
  pen.fillStyle = land ? "#efefed" : "#f7f8f4";
  pen.fill("evenodd");
  if (land) {
    map.tracePaths(land, true);
    pen.fillStyle = COLOURS.land;
    pen.fill("evenodd");
  }
  if (FIELD && data.field && view.shown.has("field")) {
    const [left, bottom, right, top] = data.field.box;
    pen.save();
    pen.clip("evenodd");
    pen.drawImage(FIELD, map.x(left), map.y(top), (right - left) * map.scale, (top - bottom) * map.scale);
    pen.restore();
  }
  if (land) map.paint("", "#2f7d57", 0.7);
}

/**
 * A zone is its layer, drawn with a pen that is twice as wide as the distance. It is drawn apart and then laid over the
 * map, so that overlaps are no darker.
 * @param {MapView} map
 * @param {Zone} zone
 */
function drawZone(map, { layer, radii }) {
  const { colour, rings, lines, isShown } = data.layers[layer];
  const sheet = map.copy();
  sheet.tracePaths(data.rings, true);
  if (HAS_AREA) sheet.pen.clip("evenodd");
  [...rings, ...lines].forEach((path, k) => {
    const radius = (radii[k] ?? radii[0]) * map.scale;
    if (radius === 0) return;
    sheet.tracePaths([path], k < rings.length);
    sheet.paint("", colour, 2 * radius);
  });
  sheet.tracePaths(isShown ? rings : [], true);
  sheet.paint(colour, "");
  map.drawView(sheet, 0.16);
}

/**
 * @param {MapView} map
 * @param {Layer} layer
 */
function drawLayer(map, { colour, rings, lines }) {
  map.tracePaths(rings, true);
  map.paint(`${colour}66`, colour, 0.4);
  map.tracePaths(lines, false);
  const areFewPoints = rings.length === 0 && lines.length <= 500 && lines.every((line) => line.length === 2);
  map.paint("", colour, areFewPoints ? 6 : Math.min(0.5 + 20 * Math.sqrt(map.zoom / (lines.length + 1)), 2));
}

/** @param {MapView} map */
function drawTowns(map) {
  const { pen } = map;
  const { at, sizes } = data.points;
  const size = Math.min(Math.max((100 * map.zoom) / Math.sqrt(sizes.length), 1.6), 6.5);
  pen.fillStyle = COLOURS.ink;
  sizes.forEach((share, i) => {
    const [x, y, radius] = [map.x(at[2 * i]), map.y(at[2 * i + 1]), size * share];
    if (x < -9 || y < -9 || x > map.width + 9 || y > map.height + 9) return;
    pen.beginPath();
    if (radius < 1) pen.rect(x - radius, y - radius, 2 * radius, 2 * radius);
    else pen.arc(x, y, radius, 0, 2 * Math.PI);
    pen.fill();
  });
}

/** @param {MapView} map */
function drawGround(map) {
  drawRegion(map);
  data.zones.forEach((zone, k) => view.shown.has(`zone-${k}`) && drawZone(map, zone));
  data.layers.forEach((layer, k) => view.shown.has(`layer-${k}`) && drawLayer(map, layer));
  if (HAS_AREA && data.layers.length > 0) {
    // What lies outside the region fades.
    map.tracePaths(data.rings, true);
    map.pen.rect(0, 0, map.width, map.height);
    map.pen.globalCompositeOperation = "destination-out";
    map.pen.fillStyle = "#00000099";
    map.pen.fill("evenodd");
    map.pen.globalCompositeOperation = "source-over";
  }
  map.tracePaths(data.rings, true);
  map.paint("", COLOURS.faint, HAS_AREA ? 1 : 3);
  if (view.shown.has("towns")) drawTowns(map);
}
