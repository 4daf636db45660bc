/* exported project, netFlows */
// The same two rules as algorithms/decision/projection.cpp and promethee.cpp. A test holds them to `nimby project`.

/** As `tie_rounding` in projection.cpp. */
const TIE_ROUNDING = 1e-14;

/**
 * @param {Segment} segment
 * @param {number} share
 * @returns {Site}
 */
function siteAlong({ from, to, middle }, share) {
  const mix = (/** @type {number} */ a, /** @type {number} */ b) => a + share * (b - a);
  // On a map a straight run is bent in degrees, so those follow a parabola through its middle.
  const coordinate = (/** @type {0 | 1} */ axis) => {
    if (!middle) return mix(from.location[axis], to.location[axis]);
    const near = (/** @type {number} */ angle) => angle - 360 * Math.round((angle - middle[axis]) / 360);
    const [start, end] = [near(from.location[axis]), near(to.location[axis])];
    const angle = mix(start, end) + 4 * share * (1 - share) * (middle[axis] - (start + end) / 2);
    return angle - 360 * Math.round(angle / 360);
  };
  return {
    L: mix(from.L, to.L),
    W: mix(from.W, to.W),
    at: [mix(from.at[0], to.at[0]), mix(from.at[1], to.at[1])],
    location: [coordinate(0), coordinate(1)],
    ...(from.radius === undefined ? {} : { radius: mix(from.radius, to.radius ?? 0), nearest: (share < 0.5 ? from : to).nearest }),
  };
}

/**
 * The efficient site with the least deviation from the reference.
 * @param {Frontier} frontier
 * @param {Outcome} reference
 * @param {number} importance
 */
function project({ segments, scale }, reference, importance) {
  const shortL = (/** @type {Site} */ site) => (importance * (reference.L - site.L)) / scale.L;
  const shortW = (/** @type {Site} */ site) => ((1 - importance) * (site.W - reference.W)) / scale.W;
  const deviation = (/** @type {Site} */ site) => Math.max(shortL(site), shortW(site));
  const tieBreak = (/** @type {Site} */ site) => site.W / scale.W - site.L / scale.L;
  let best = segments[0].from;
  const consider = (/** @type {Site} */ site) => {
    const excess = deviation(site) - deviation(best);
    const noise = TIE_ROUNDING * (1 + Math.abs(deviation(best)));
    if (excess < -noise || (excess <= noise && tieBreak(site) < tieBreak(best))) best = site;
  };
  for (const segment of segments) {
    if (!segment.fromOpen) consider(segment.from);
    if (!segment.toOpen) consider(segment.to);
    const before = shortL(segment.from) - shortW(segment.from);
    const after = shortL(segment.to) - shortW(segment.to);
    if (before > 0 && after < 0) consider(siteAlong(segment, before / (before - after)));
  }
  return best;
}

/**
 * PROMETHEE II.
 * @param {Outcome[]} alternatives
 * @param {Outcome} indifference
 * @param {Outcome} preference
 * @param {number} importance
 */
function netFlows(alternatives, indifference, preference, importance) {
  const strength = (/** @type {number} */ advantage, /** @type {"L" | "W"} */ key) => {
    if (advantage <= indifference[key]) return 0;
    return advantage >= preference[key] ? 1 : (advantage - indifference[key]) / (preference[key] - indifference[key]);
  };
  const outranks = (/** @type {Outcome} */ a, /** @type {Outcome} */ b) =>
    importance * strength(a.L - b.L, "L") + (1 - importance) * strength(b.W - a.W, "W");
  return alternatives.map((a) => alternatives.reduce((sum, b) => sum + outranks(a, b) - outranks(b, a), 0));
}
