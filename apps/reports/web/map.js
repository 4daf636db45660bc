/* exported setUpMap */
// How the map answers the mouse, the fingers, the keys and the pins of the tables.

/** The ground is drawn afresh once the map has not moved for this long. */
const REST_MILLISECONDS = 160;

function setUpMap() {
  const canvas = byId("map", HTMLCanvasElement);
  const tip = byId("tip", HTMLDivElement);
  const map = new MapView(canvas);
  const [left, bottom, right, top] = data.focus;
  document.documentElement.style.setProperty("--shape", String(Math.min(Math.max((right - left) / (top - bottom), 0.45), 2.2)));
  map.centre = [(left + right) / 2, (bottom + top) / 2];

  /** The ground as it was last drawn, and the state that it was drawn for. */
  let ground = { picture: map, state: "" };
  let timer = 0;
  /** The ground can take long to draw. While the map moves, its last picture is moved instead. */
  function draw(isMoving = false) {
    map.begin(canvas.clientWidth, canvas.clientHeight);
    const state = JSON.stringify([map.centre, map.zoom, map.width, map.height, [...view.shown]]);
    clearTimeout(timer);
    if (isMoving) {
      timer = setTimeout(draw, REST_MILLISECONDS);
    } else if (state !== ground.state) {
      ground = { picture: map.copy(), state };
      drawGround(ground.picture);
    }
    map.drawView(ground.picture);
    drawMarks(map);
    // Until it is zoomed, a finger on the map scrolls the page.
    canvas.style.touchAction = map.zoom > 1 ? "none" : "pan-y";
  }
  /** @param {Parameters<MapView["move"]>} motion */
  function move(...motion) {
    map.move(...motion);
    draw(true);
  }
  /** @param {number[]} box */
  function show(box) {
    map.fit(box);
    draw();
  }
  function showSite() {
    const boxes = facilitiesOf(view.site).map((site) => {
      const reach = Math.max(2.5 * emptyRadius(site), (right - left) / 40);
      return [site.at[0] - reach, site.at[1] - reach, site.at[0] + reach, site.at[1] + reach];
    });
    show([0, 1, 2, 3].map((side) => (side < 2 ? Math.min : Math.max)(...boxes.map((box) => box[side]))));
  }

  /** @type {Map<number, Pair>} */
  const fingers = new Map();
  const showTip = (/** @type {PointerEvent} */ { offsetX, offsetY }) => {
    tip.textContent = describe(map, offsetX, offsetY);
    tip.hidden = tip.textContent === "";
    tip.style.left = `${Math.max(Math.min(offsetX + 12, map.width - tip.offsetWidth), 0)}px`;
    tip.style.top = `${offsetY + 14}px`;
  };

  canvas.addEventListener("pointerdown", (event) => {
    canvas.setPointerCapture(event.pointerId);
    fingers.set(event.pointerId, [event.offsetX, event.offsetY]);
    showTip(event);
  });
  canvas.addEventListener("pointermove", (event) => {
    const last = fingers.get(event.pointerId);
    if (!last) return showTip(event);
    tip.hidden = true;
    const other = [...fingers.values()].find((finger) => finger !== last);
    fingers.set(event.pointerId, [event.offsetX, event.offsetY]);
    if (!other) return move(event.offsetX - last[0], event.offsetY - last[1]);
    const spread = (/** @type {number} */ x, /** @type {number} */ y) => Math.hypot(x - other[0], y - other[1]) + 1;
    return move(0, 0, spread(event.offsetX, event.offsetY) / spread(...last), ...other);
  });
  canvas.addEventListener("lostpointercapture", (event) => fingers.delete(event.pointerId));
  canvas.addEventListener("mouseleave", () => (tip.hidden = true));
  canvas.addEventListener("wheel", (event) => {
    // Until the map is clicked, the wheel scrolls the page.
    if (document.activeElement !== canvas && !event.ctrlKey) return;
    event.preventDefault();
    move(0, 0, event.deltaY < 0 ? 1.2 : 1 / 1.2, event.offsetX, event.offsetY);
  }, { passive: false });

  /** @type {Record<string, () => void>} */
  const keys = {
    ArrowLeft: () => move(40, 0),
    ArrowRight: () => move(-40, 0),
    ArrowUp: () => move(0, 40),
    ArrowDown: () => move(0, -40),
    "+": () => move(0, 0, 1.5),
    "=": () => move(0, 0, 1.5),
    "-": () => move(0, 0, 1 / 1.5),
    0: () => show(data.focus),
  };
  canvas.addEventListener("keydown", (event) => {
    if (!(event.key in keys) || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  byId("zoom-in", HTMLButtonElement).addEventListener("click", keys["+"]);
  byId("zoom-out", HTMLButtonElement).addEventListener("click", keys["-"]);
  byId("zoom-reset", HTMLButtonElement).addEventListener("click", () => show([0, 0, ...data.size]));
  byId("zoom-site", HTMLButtonElement).addEventListener("click", showSite);
  for (const pin of [...data.pins, ...data.steps]) {
    const button = /** @type {HTMLElement} */ (document.querySelector(`[data-pin="${pin.label}"]`));
    // One of several facilities is no answer by itself.
    const site = data.pins.includes(pin) && (pin === data.pins[0] && pin.at.join() === answer.at.join() || (answer.sites && !pin.sites)) ? answer : pin;
    button.addEventListener("click", () => {
      view.site = site;
      if (data.steps.includes(pin)) switchOn("efficient");
      const [x, y] = [map.x(pin.at[0]), map.y(pin.at[1])];
      if (x < 0 || y < 0 || x > map.width || y > map.height) map.centre = [...pin.at];
      redraw();
      canvas.scrollIntoView({ block: "nearest" });
    });
    onRedraw(() => button.closest("tr")?.classList.toggle("is-current", view.site === pin));
  }
  onRedraw(() => draw());
}
