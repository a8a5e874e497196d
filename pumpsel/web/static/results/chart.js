// A chart drawn by the server, at the width that it is shown at.
import { file, latestOnly } from "../lib/api.js";
import { debounced, fill, h } from "../lib/dom.js";
import { failure } from "../lib/errors.js";

const [NARROWEST, WIDEST] = [320, 900];

/** `show(path, description, {body, query})` draws one; the last stays, dimmed, until the next has come. */
export function chartFrame() {
  const element = h("figure", { class: "chart" });
  const latest = latestOnly();
  let wanted = null;
  let drawnWidth = 0;
  let address = null;

  const width = () => element.clientWidth && Math.min(WIDEST, Math.max(NARROWEST, element.clientWidth));

  async function draw() {
    if (!wanted || !width() || Math.abs(width() - drawnWidth) < 24) return;
    drawnWidth = width();
    const { path, description, body, query } = wanted;
    element.ariaBusy = "true";
    const result = await latest(file(path, { body, query: { ...query, width: drawnWidth } }));
    if (!result) return;
    element.ariaBusy = null;
    if (result.error) return fill(element, failure(result.error));
    if (address) URL.revokeObjectURL(address);
    address = URL.createObjectURL(result.answer);
    fill(element, h("img", { src: address, alt: description, width: drawnWidth }));
  }

  function show(path, description, request) {
    wanted = { path, description, ...request };
    drawnWidth = 0;
    element.ariaBusy = "true";
    latest();
    // The caller may be about to put it on the page.
    queueMicrotask(draw);
  }

  new ResizeObserver(debounced(draw, 150)).observe(element);
  return { element, show };
}
