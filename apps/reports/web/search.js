/* exported setUpSearch */
// The slider that replays a box method. An event is a box's corners, its phase and its fate.

function setUpSearch() {
  const menu = byId("search-method", HTMLSelectElement);
  const slider = byId("search-step", HTMLInputElement);

  function replay() {
    const { events } = data.traces[menu.selectedIndex];
    view.events = events.slice(0, 6 * slider.valueAsNumber);
    const count = (/** @type {number} */ fate) => view.events.filter((value, i) => i % 6 === 5 && Math.min(value, 2) === fate).length;
    byId("search-state", HTMLOutputElement).value = view.events.length === 0
      ? "Slide to see which squares were pruned, and when."
      : `Phase ${view.events[view.events.length - 2]}, step ${slider.value} of ${slider.max}: ` +
        `${count(0)} divided, ${count(1)} pruned (grey), ${count(2)} kept or solved (amber).`;
  }

  function start() {
    slider.max = String(data.traces[menu.selectedIndex].events.length / 6);
    slider.value = slider.max;
    replay();
  }

  for (const { method } of data.traces) menu.add(new Option(method));
  menu.addEventListener("change", start);
  slider.addEventListener("input", replay);
  menu.addEventListener("change", redraw);
  slider.addEventListener("input", redraw);
  start();
}
