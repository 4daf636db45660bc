/* exported data, view, answer, COLOURS, byId, nameOf, natural, facilitiesOf, nearestTown, redraw, onRedraw */
// The page's data and state. The scripts are joined in one scope, in the order that page.cpp gives.
"use strict";

/**
 * Places (`at`) are in steps of `data.step` from the lower left corner of the view.
 * @typedef {[number, number]} Pair
 * @typedef {{L: number, W: number}} Outcome
 * @typedef {Outcome & {at: Pair, location: Pair, radius?: number, nearest?: string}} Place
 * @typedef {Place & {sites?: Place[], nearestText?: string}} Site With several facilities, `sites` has them all.
 * @typedef {Site & {role: string, name: string}} Mark
 * @typedef {Site & {label: string}} Pin
 * @typedef {{name: string, colour: string, rings: number[][], lines: number[][], isShown: boolean}} Layer
 * @typedef {{name: string, layer: number, keepsAway: boolean, radii: number[]}} Zone One radius, or one for each ring and then each line.
 * @typedef {{from: Site, to: Site, fromOpen: boolean, toOpen: boolean, middle?: Pair}} Segment
 * @typedef {{segments: Segment[], scale: Outcome, balanced: Outcome, isNuisance: boolean}} Frontier
 * @typedef {{method: string, events: number[]}} Trace
 * @typedef {{name: string, sign: number, isMaximised: boolean}} Axis
 * @typedef {object} Data
 * @property {"l1" | "l2" | "linf"} metric
 * @property {Pair[] | null} ball The places at the distance 1, where the metric alone does not say which those are.
 * @property {{L: Axis, W: Axis} | null} axes Null for distance against cost. More is always better in L, and less in W.
 * @property {boolean} isMap
 * @property {{corner: Pair, degree: Pair} | null} globe The degrees at the place (0, 0), and the steps in one degree.
 * @property {number[][]} routes On a network: from the answer to the towns' places on the lines.
 * @property {number[][]} walks From there to the towns.
 * @property {number} step
 * @property {Pair} size
 * @property {number[][]} rings
 * @property {number[]} focus The box that the map shows at first.
 * @property {Layer[]} layers
 * @property {Zone[]} zones
 * @property {Pin[]} pins The answer's sites.
 * @property {Pin[]} steps The ends and the knees of the frontier.
 * @property {{served: number, isKilometres: boolean} | null} haul W divided by `served` is the mean haul.
 * @property {boolean} isLength Whether L is a plain distance.
 * @property {boolean} canMeasure Whether the page has all that counts in L, and knows its metric.
 * @property {string} nearestNoun Such as "nearest town".
 * @property {{reference: Outcome, importance: number} | null} wish The one that led to the answer.
 * @property {number[][] | null} land
 * @property {Mark[]} marks
 * @property {number[]} boxes
 * @property {string} boxRole
 * @property {{at: number[], weights: number[], names: string[], commonWeight: number, sizes: number[], sizeMeans: string,
 *   labelled: number[], nearestLabelled: number}} points
 * @property {{box: number[], columns: number, letters: string, greatest: number} | null} field
 * @property {Frontier | null} frontier
 * @property {Trace[]} traces
 * @property {string[]} notes
 */

const COLOURS = { ink: "#26323c", faint: "#55626d", rule: "#d3dae0", site: "#b34700", efficient: "#0072b2", box: "#e69f00", land: "#a8d5ba", route: "#5e3c99" };

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 */
function byId(id, type) {
  const element = document.getElementById(id);
  if (!(element instanceof type)) throw new Error(`the page has no ${id}`);
  return element;
}

/** @type {Data} */
const data = JSON.parse(byId("data", HTMLScriptElement).text);

/** There is none on a page of the land alone, or where the rules leave no site. @type {Site} */
const answer = data.marks.find((mark) => mark.role === "site") ?? data.marks[0];

/** What the reader has changed. */
const view = {
  site: answer,
  /** The parts of the map whose switches are on. @type {Set<string>} */
  shown: new Set(),
  /** @type {Outcome} */
  reference: { L: 0, W: 0 },
  /** Of distance. Cost has the rest. */
  importance: 0.5,
  /** @type {Mark[]} */
  pinned: data.marks.filter((mark) => mark.role === "candidate" && mark.at.join() !== answer.at.join()),
  /** The events of a search that are shown, six numbers each. @type {number[]} */
  events: [],
};

/** @type {(() => void)[]} */
const painters = [];

/** @param {() => void} painter */
function onRedraw(painter) {
  painters.push(painter);
}

function redraw() {
  for (const paint of painters) paint();
}

/** @param {"L" | "W"} key */
function nameOf(key) {
  return data.axes?.[key].name ?? key;
}

/**
 * The criterion's own value for a figure on an axis, and the other way round.
 * @param {"L" | "W"} key
 * @param {number} value
 */
function natural(key, value) {
  return (data.axes?.[key].sign ?? 1) * value + 0;
}

/** @param {Site} site */
function facilitiesOf(site) {
  return site.sites ?? [site];
}

/**
 * The closest of the protected towns. It is infinitely far if the page cannot tell.
 * @param {Pair} at
 */
function nearestTown([x, y]) {
  let best = { name: "", away: Infinity };
  if (!data.canMeasure) return best;
  data.points.weights.forEach((weight, i) => {
    const across = Math.abs(data.points.at[2 * i] - x);
    const up = Math.abs(data.points.at[2 * i + 1] - y);
    let away = across + up;
    if (data.metric === "l2") away = Math.sqrt(across * across + up * up);
    if (data.metric === "linf") away = Math.max(across, up);
    if (weight > 0 && away < best.away) best = { name: data.points.names[i], away };
  });
  return best;
}
