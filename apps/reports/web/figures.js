/* exported figure, plainLength, haulText, nearestText, siteText, roundNumbers */
// Numbers and places as text. The plain ones follow lib/text/plain_figures.cpp.

/** @param {number} value */
function figure(value, digits = 7) {
  return String(Math.abs(value) >= 10 ** digits ? Math.round(value) : Number(value.toPrecision(digits)));
}

/** @param {number} value */
function plainNumber(value) {
  if (Math.abs(value) >= 999.5 && Math.abs(value) < 999500) return Math.round(value).toLocaleString("en");
  return value.toLocaleString("en", { maximumSignificantDigits: 3, notation: Math.abs(value) < 1000 ? "standard" : "compact", compactDisplay: "long" });
}

/** @param {number} length */
function plainLength(length, isKilometres = data.isMap) {
  if (!isKilometres) return plainNumber(length);
  return length < 0.9995 ? `${plainNumber(1000 * length)} m` : `${plainNumber(length)} km`;
}

/** @param {Outcome} outcome */
function haulText({ W }) {
  return data.haul ? plainLength(W / data.haul.served, data.haul.isKilometres) : "";
}

/**
 * Such as "22.4 km from Grenaa". It is empty where the page cannot measure that for itself.
 * @param {Site} site
 */
function nearestText(site) {
  if (site.nearestText !== undefined) return site.nearestText;
  const isL = data.isLength && !data.axes && !data.frontier?.isNuisance;
  const [{ name, away }] = facilitiesOf(site)
    .map((place) => (place.nearest === undefined || !data.isLength ? nearestTown(place.at) : { name: place.nearest, away: place.radius ?? 0 }))
    .sort((a, b) => a.away - b.away);
  if (!name) return isL ? `${plainLength(site.L)} from the ${data.nearestNoun}` : "";
  return `${plainLength(isL ? site.L : away * data.step)} from ${name}`;
}

/** @param {Site} site */
function siteText(site) {
  const texts = facilitiesOf(site).map(({ location: [x, y] }) =>
    data.isMap ? `lon ${x.toFixed(5)}, lat ${y.toFixed(5)}` : `(${figure(x, 9)}, ${figure(y, 9)})`);
  return texts.join("; ");
}

/**
 * About `count` round numbers between two others.
 * @param {number} low
 * @param {number} high
 * @param {number} count
 */
function roundNumbers(low, high, count) {
  const rough = (high - low) / count;
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((digit) => digit * decade * 1.5 > rough) ?? 10);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.max(Math.floor(high / step) - first + 1, 0) || 0 }, (_, k) => (first + k) * step);
}
