// A searched and paged list of the API: {items, total, offset, limit}.
import { get, latestOnly } from "../lib/api.js";
import { button, debounced, fill, h, hint } from "../lib/dom.js";
import { failure } from "../lib/errors.js";
import { Fields } from "../lib/fields.js";
import { fixed } from "../lib/format.js";
import { currentUnits } from "../lib/units.js";

const LIMIT = 20;

/** `fields` edits the query, and `draw(page)` gives the rows. */
export function listing(path, draw, empty) {
  const element = h("div", { class: "stack result", "aria-live": "polite" });
  const latest = latestOnly();
  const search = debounced(() => load(0), 200);
  const fields = new Fields({}, { changed: search });
  let offset = 0;

  async function load(start = offset) {
    offset = start;
    element.ariaBusy = "true";
    const result = await latest(
      get(path, { ...fields.document, limit: LIMIT, offset, units: currentUnits() }),
    );
    if (!result) return;
    element.ariaBusy = null;
    if (result.error) return fill(element, failure(result.error));
    const { items, total } = result.answer;
    if (!items.length && offset) return load(Math.max(0, offset - LIMIT));
    if (!items.length)
      return fill(element, hint(Object.values(fields.document).some(Boolean) ? "Nothing matches." : empty));
    // Not `disabled`, which would drop the keyboard's focus on the last page.
    const turn = (label, to, can) =>
      button(label, () => can && load(to), { "aria-disabled": String(!can), "data-key": label });
    const turns = total > LIMIT && [
      turn("Previous", offset - LIMIT, offset > 0),
      turn("Next", offset + LIMIT, offset + LIMIT < total),
    ];
    const count = h(
      "span",
      { class: "note" },
      `${fixed(offset + 1)} to ${fixed(offset + items.length)} of ${fixed(total)}`,
    );
    fill(element, draw(result.answer), h("div", { class: "actions end" }, count, turns));
  }

  return { element, fields, load };
}
