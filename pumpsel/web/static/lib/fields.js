// Inputs that edit one document in place, each at its dotted API path. A field without an input is left
// as it is, so nothing is dropped from a document that was made elsewhere.
import { button, byKey, h } from "./dom.js";
import { fromMetric, quantityOf, toMetric, unitOf } from "./units.js";

const NUMBER = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d{1,2})?$/i;
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;
const setAside = new WeakMap();
let lastId = 0;

/** A number if it plainly is one. Other text goes to the API, which reads "5 L/s" and refuses "1,500". */
function readNumber(typed) {
  const text = typed.trim().replace("−", "-");
  if (!text) return undefined;
  return NUMBER.test(text) && !AMBIGUOUS.test(text) ? Number(text.replace(",", ".")) : typed;
}

/** A converted number is shown to five digits; the document keeps them all. */
function writeNumber(value, quantity) {
  const shown = fromMetric(value, quantity);
  if (!quantity || typeof shown !== "number" || Number(shown.toPrecision(7)) === shown) return shown ?? "";
  return Math.abs(shown) >= 1e4 ? Math.round(shown) : Number(shown.toPrecision(5));
}

export const row = (...fields) => h("div", { class: "fields" }, fields);

export const group = (path, label, ...content) =>
  h(
    "div",
    { class: "group", role: "group", "aria-label": label, "data-path": path, "data-label": label },
    content,
  );

export class Fields {
  /** `changed()` follows every edit; `redraw()` comes before it when other inputs are needed. */
  constructor(document, { element, changed, redraw }) {
    Object.assign(this, { document, element, changed, redraw });
  }

  get(path) {
    return path.split(".").reduce((value, key) => value?.[key], this.document);
  }

  /** The object at `path`, which is made if it is missing. */
  object(path) {
    return path
      .split(".")
      .filter(Boolean)
      .reduce((value, key) => (value[key] ??= {}), this.document);
  }

  set(path, value) {
    const keys = path.split(".");
    const last = keys.pop();
    this.object(keys.join("."))[last] = value;
  }

  restructured() {
    this.redraw();
    this.changed();
  }

  labelled(path, label, control, { unit, span = 2 } = {}) {
    Object.assign(control, { id: `field-${++lastId}`, name: path });
    control.dataset.key = path;
    return h(
      "div",
      { class: `field span-${span}`, "data-path": path, "data-label": label },
      h("label", { for: control.id }, label, unit && h("span", { class: "unit" }, ` ${unit}`)),
      control,
    );
  }

  text(
    path,
    label,
    { read = (text) => (text.trim() ? text : undefined), write = (value) => value ?? "", ...options } = {},
  ) {
    const { placeholder, required, rows, also } = options;
    const oninput = () => {
      this.set(path, read(input.value));
      also?.();
      this.changed();
    };
    const input = h(rows ? "textarea" : "input", {
      placeholder,
      required,
      rows,
      oninput,
      autocomplete: "off",
      spellcheck: "false",
    });
    input.value = write(this.get(path));
    return this.labelled(path, label, input, options);
  }

  /** `usual` is the API's default, in metric, which a blank field shows. */
  number(path, label, { quantity = quantityOf(path.split(".").pop()), usual, ...options } = {}) {
    return this.text(path, label, {
      read: (text) => toMetric(readNumber(text), quantity),
      write: (value) => writeNumber(value, quantity),
      unit: quantity ? unitOf(quantity) : path.endsWith("_pct") && "%",
      placeholder: writeNumber(usual, quantity),
      ...options,
    });
  }

  /** `choices` is [[value, label], …], the default first. A stored value that they lack is added. */
  select(
    path,
    label,
    choices,
    { value = this.get(path), pick = (chosen) => this.set(path, chosen), ...options } = {},
  ) {
    if (value !== undefined && !choices.some(([known]) => known === value))
      choices = [...choices, [value, String(value)]];
    const onchange = () => {
      pick(choices[select.selectedIndex][0]);
      if (options.redraw) this.redraw();
      this.changed();
    };
    const items = choices.map(([known, text]) =>
      h("option", { value: known ?? "", selected: known === value }, text),
    );
    const select = h("select", { onchange }, items);
    return this.labelled(path, label, select, options);
  }

  check(path, label, { checked = this.get(path), pick = (on) => this.set(path, on), key = path } = {}) {
    const onchange = (event) => {
      pick(event.target.checked);
      this.changed();
    };
    const input = h("input", { type: "checkbox", checked: Boolean(checked), "data-key": key, onchange });
    return h("label", { class: "check", "data-path": path, "data-label": label }, input, label);
  }

  /** A list of some of `choices`, which is left out when none is ticked. */
  checks(path, label, choices) {
    const ticked = () => this.get(path) ?? [];
    const box = ([value, text]) => {
      const pick = (on) => {
        const list = ticked()
          .filter((other) => other !== value)
          .concat(on ? [value] : []);
        this.set(path, list.length ? list : undefined);
      };
      return this.check(path, text, { checked: ticked().includes(value), pick, key: `${path}.${value}` });
    };
    return group(
      path,
      label,
      h("span", { class: "caption" }, label),
      h("div", { class: "checks" }, choices.map(box)),
    );
  }

  /** Put `fields` in the place of those named `out`, which are set aside and return when next wanted. */
  swap(path, out, fields) {
    const owner = this.object(path);
    const aside = setAside.get(owner) ?? setAside.set(owner, {}).get(owner);
    for (const name of out.filter((name) => name in owner)) {
      aside[name] = owner[name];
      delete owner[name];
    }
    for (const [name, first] of Object.entries(fields)) owner[name] = aside[name] ?? structuredClone(first);
  }

  /** For fields of which the API takes one: the name that is in use at `path`, and a select to change it. */
  oneOf(path, label, choices, options) {
    const names = Object.keys(choices);
    const value = names.find((name) => name in (this.get(path) ?? {})) ?? names[0];
    const pick = (name) => this.swap(path, names, { [name]: undefined });
    return [
      value,
      this.select(`${path}:${names[0]}`, label, Object.entries(choices), {
        value,
        pick,
        redraw: true,
        ...options,
      }),
    ];
  }

  /** Each item of a list, drawn by `draw(its path)`, with a button that removes it. */
  rows(path, noun, draw, style = "") {
    return (this.get(path) ?? []).map((_, index) => {
      const label = `${noun} ${index + 1}`;
      const remove = () => {
        this.get(path).splice(index, 1);
        this.restructured();
        byKey(this.element, `${path}:add`)?.focus();
      };
      const name = `Remove ${label.toLowerCase()}`;
      const item = group(`${path}.${index}`, label, draw(`${path}.${index}`));
      item.className = `item ${style}`;
      item.append(button("×", remove, { class: "remove", "aria-label": name, title: name }));
      return item;
    });
  }

  adder(path, label, blank) {
    const add = () => {
      const items = [...(this.get(path) ?? []), structuredClone(blank)];
      this.set(path, items);
      this.restructured();
      this.element.querySelector(`[data-path="${path}.${items.length - 1}"] :is(input, select)`)?.focus();
    };
    return button(label, add, { class: "link add", "data-key": `${path}:add` });
  }
}
