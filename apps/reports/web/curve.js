/* exported setUpCurve */
// The trade-off curve, with the reference point that the reader drags.

/**
 * @param {Element} parent
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function addShape(parent, tag, attributes, text = "") {
  const shape = document.createElementNS(parent.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) shape.setAttribute(name, String(value));
  shape.textContent = text;
  parent.append(shape);
}

/**
 * A range with room around it, even if it is a single value.
 * @param {number} low
 * @param {number} high
 * @returns {Pair}
 */
function padded(low, high) {
  const margin = 0.08 * (high - low) || 0.1 * Math.abs(low) || 1;
  return [low - margin, high + margin];
}

/** @param {number} value */
function tickText(value) {
  if (value !== 0 && Math.abs(value) < 1e-4) return String(Number(value.toPrecision(4)));
  return value.toLocaleString("en", { notation: Math.abs(value) >= 1e5 ? "compact" : "standard", maximumSignificantDigits: 6, useGrouping: false });
}

/** @param {Frontier} frontier */
function setUpCurve(frontier) {
  const svg = byId("curve", SVGSVGElement);
  const fields = { L: byId("reference-L", HTMLInputElement), W: byId("reference-W", HTMLInputElement) };
  const slider = byId("importance", HTMLInputElement);
  const { segments } = frontier;
  const [first, last] = [segments[0].from, segments[segments.length - 1].to];
  const range = { L: padded(first.L, last.L), W: padded(first.W, last.W) };
  const haulField = byId("reference-haul", HTMLInputElement);
  const served = data.haul?.served ?? 1;
  /** The site that the wish last led to. @type {Site | null} */
  let wished = null;
  /** In fewer pixels than this, the title of the distance has no room for its last words. */
  const NARROW_CURVE = 440;
  const frame = { left: 62, top: 22, right: 0, bottom: 0 };
  const shareOf = (/** @type {Outcome} */ outcome, /** @type {"L" | "W"} */ key) =>
    Math.min(Math.max((outcome[key] - range[key][0]) / (range[key][1] - range[key][0]), 0), 1);
  const x = (/** @type {Outcome} */ outcome) => frame.left + shareOf(outcome, "L") * (frame.right - frame.left);
  const y = (/** @type {Outcome} */ outcome) => frame.bottom - shareOf(outcome, "W") * (frame.bottom - frame.top);

  function drawAxes() {
    const titleOf = (/** @type {"L" | "W"} */ key) => data.axes && `${nameOf(key)} (${data.axes[key].isMaximised ? "more" : "less"} is better)`;
    const distance = data.isLength ? `distance to the ${data.nearestNoun}${data.isMap ? ", km" : ""}` : "weighted distance L";
    for (const L of roundNumbers(...range.L, frame.right / 90)) {
      addShape(svg, "path", { d: `M${x({ L, W: 0 })} ${frame.top}V${frame.bottom}`, stroke: COLOURS.rule });
      addShape(svg, "text", { x: x({ L, W: 0 }), y: frame.bottom + 16, "text-anchor": "middle" }, tickText(natural("L", L)));
    }
    for (const haul of roundNumbers(range.W[0] / served, range.W[1] / served, 5)) {
      const W = haul * served;
      addShape(svg, "path", { d: `M${frame.left} ${y({ L: 0, W })}H${frame.right}`, stroke: COLOURS.rule });
      addShape(svg, "text", { x: frame.left - 6, y: y({ L: 0, W }) + 4, "text-anchor": "end" }, tickText(natural("W", haul)));
    }
    addShape(svg, "text", { x: (frame.left + frame.right) / 2, y: frame.bottom + 36, "text-anchor": "middle" },
      frontier.isNuisance ? "minus the nuisance (more is better)" : titleOf("L") ?? `${distance}${frame.right < NARROW_CURVE ? "" : " (more is better)"}`);
    addShape(svg, "text", { transform: `translate(12 ${frame.bottom / 2}) rotate(-90)`, "text-anchor": "middle" },
      data.haul ? `mean haul${data.haul.isKilometres ? ", km" : ""} (less is better)` : titleOf("W") ?? "cost W (less is better)");
  }

  function draw() {
    svg.replaceChildren();
    Object.assign(frame, { right: svg.clientWidth - 16, bottom: svg.clientHeight - 44 });
    // With this the curve scales to the width of the paper.
    svg.setAttribute("viewBox", `0 0 ${svg.clientWidth} ${svg.clientHeight}`);
    drawAxes();
    const gaps = segments.slice(1).map(({ from }, k) => `M${x(segments[k].to).toFixed(1)} ${y(segments[k].to).toFixed(1)}V${y(from).toFixed(1)}H${x(from).toFixed(1)}`);
    addShape(svg, "path", { d: gaps.join(""), fill: "none", stroke: COLOURS.efficient, "stroke-opacity": 0.35, "stroke-dasharray": "2 3" });
    const isDotted = segments.length < 60 && segments.every(({ from, to }) => from.L === to.L);
    const line = segments.map(({ from, to }) => `M${x(from).toFixed(1)} ${y(from).toFixed(1)}L${x(to).toFixed(1)} ${y(to).toFixed(1)}`).join("");
    addShape(svg, "path", { d: line, fill: "none", stroke: COLOURS.efficient, "stroke-width": isDotted ? 6 : 3, "stroke-linecap": "round" });
    const openEnds = segments.flatMap(({ from, to, fromOpen, toOpen }) => [...(fromOpen ? [from] : []), ...(toOpen ? [to] : [])]);
    for (const end of openEnds.length > 30 ? [] : openEnds) addShape(svg, "circle", { cx: x(end), cy: y(end), r: 3, fill: "#fff", stroke: COLOURS.efficient });
    for (const mark of view.pinned) addShape(svg, "circle", { cx: x(mark), cy: y(mark), r: 5, fill: "#fff", stroke: COLOURS.ink, "stroke-width": 2 });
    // The other sites of a shortlist lie above the curve. One of several facilities has no outcome of its own.
    const isInFrame = (/** @type {Outcome} */ pin) => pin.L >= range.L[0] && pin.L <= range.L[1] && pin.W >= range.W[0] && pin.W <= range.W[1];
    for (const pin of answer.sites ? [] : data.pins.filter((other) => other.at.join() !== answer.at.join() && isInFrame(other))) {
      addShape(svg, "circle", { cx: x(pin), cy: y(pin), r: 3.5, fill: COLOURS.site });
      addShape(svg, "text", { x: x(pin) - 6, y: y(pin) + 4, "text-anchor": "end", fill: COLOURS.site, "font-weight": "bold" }, pin.label);
    }
    let lastLabel = -Infinity;
    for (const step of data.steps) {
      lastLabel = Math.max(x(step), lastLabel + 19);
      const top = Math.max(y(step) - 17, 10);
      addShape(svg, "path", { d: `M${x(step)} ${y(step)}L${lastLabel} ${top}`, stroke: COLOURS.efficient });
      addShape(svg, "circle", { cx: lastLabel, cy: top, r: 9, fill: COLOURS.efficient });
      addShape(svg, "text", { x: lastLabel, y: top + 4, "text-anchor": "middle", fill: "#fff", "font-weight": "bold" }, step.label);
    }
    const wish = `M${x(view.reference)} ${y(view.reference)}`;
    if (view.site === wished) addShape(svg, "path", { d: `${wish}L${x(view.site)} ${y(view.site)}`, stroke: COLOURS.faint, "stroke-dasharray": "3 3" });
    addShape(svg, "circle", { cx: x(view.site), cy: y(view.site), r: 6, fill: COLOURS.site, stroke: "#fff", "stroke-width": 2 });
    addShape(svg, "path", { d: `${wish}m-11 0h22m-11 -11v22`, stroke: COLOURS.ink, "stroke-width": 2, class: "wish" });

    for (const key of /** @type {const} */ (["L", "W"])) {
      if (document.activeElement !== fields[key]) fields[key].value = figure(natural(key, view.reference[key]));
    }
    if (document.activeElement !== haulField) haulField.value = figure(view.reference.W / served, 4);
    byId("importance-value", HTMLOutputElement).value = `${Math.round(100 * view.importance)}%`;
    const output = byId("projection", HTMLOutputElement);
    const plain = [nearestText(view.site), data.haul && `a mean haul of ${haulText(view.site)}`].filter(Boolean).join(", with ");
    const values = `${nameOf("L")} = ${figure(natural("L", view.site.L))} and ${nameOf("W")} = ${figure(natural("W", view.site.W))}`;
    output.replaceChildren(`${view.site === wished ? "Closest to your wish" : "The site in red"}${plain && ": "}${plain}.`,
      Object.assign(document.createElement("small"), { textContent: `${siteText(view.site)}, with ${values}` }));
    output.dataset.site = JSON.stringify(view.site);
  }

  /** @param {Partial<Outcome>} change */
  function wishFor(change) {
    view.reference = { ...view.reference, ...change };
    view.site = wished = project(frontier, view.reference, view.importance);
    redraw();
  }

  /** @param {PointerEvent} event */
  function drag(event) {
    const { left, top } = svg.getBoundingClientRect();
    const within = (/** @type {Pair} */ [low, high], /** @type {number} */ share) => low + Math.min(Math.max(share, 0), 1) * (high - low);
    wishFor({
      L: within(range.L, (event.clientX - left - frame.left) / (frame.right - frame.left)),
      W: within(range.W, (frame.bottom - event.clientY + top) / (frame.bottom - frame.top)),
    });
  }

  function restore() {
    view.site = answer;
    // A wish that is itself efficient is met whatever the importance, so the first one lies off the curve.
    view.reference = data.wish?.reference ?? { L: last.L, W: first.W };
    if (data.wish) slider.valueAsNumber = view.importance = data.wish.importance;
  }

  svg.addEventListener("pointerdown", (event) => {
    svg.setPointerCapture(event.pointerId);
    drag(event);
  });
  svg.addEventListener("pointermove", (event) => svg.hasPointerCapture(event.pointerId) && drag(event));
  svg.addEventListener("keydown", (event) => {
    /** @type {Record<string, ["L" | "W", number]>} */
    const steps = { ArrowLeft: ["L", -1], ArrowRight: ["L", 1], ArrowDown: ["W", -1], ArrowUp: ["W", 1] };
    if (!(event.key in steps)) return;
    event.preventDefault();
    const [key, sign] = steps[event.key];
    wishFor({ [key]: view.reference[key] + (sign * (range[key][1] - range[key][0])) / 40 });
  });
  for (const key of /** @type {const} */ (["L", "W"])) {
    const field = fields[key];
    field.addEventListener("input", () => Number.isFinite(field.valueAsNumber) && wishFor({ [key]: natural(key, field.valueAsNumber) }));
  }
  haulField.addEventListener("input", () => Number.isFinite(haulField.valueAsNumber) && wishFor({ W: served * haulField.valueAsNumber }));
  slider.addEventListener("input", () => {
    view.importance = slider.valueAsNumber;
    wishFor({});
  });
  byId("restore", HTMLButtonElement).addEventListener("click", () => {
    restore();
    redraw();
  });
  restore();
  onRedraw(draw);
}
