// Modal questions.
import { h, hint } from "./dom.js";

/** Resolves to the name of the chosen answer, or to "" if there is none. `answers` is {name: label}. */
export function ask(title, content, answers, { cancel = "Cancel", cautious = false } = {}) {
  const choices = Object.entries(answers).map(([value, label], index) =>
    h("button", { value, class: index ? null : "primary" }, label),
  );
  const decline = h("button", { value: "", formnovalidate: true, autofocus: cautious }, cancel);
  const form = h(
    "form",
    { method: "dialog" },
    h("h2", null, title),
    content,
    h("div", { class: "actions" }, choices, decline),
  );
  const dialog = h("dialog", { "aria-label": title }, form);
  document.body.append(dialog);
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue);
    }),
  );
}

export const confirmed = async (title, text, yes) =>
  (await ask(title, h("p", null, text), { yes }, { cautious: true })) === "yes";

export async function askForKey(reason) {
  // A header takes nothing but printable ASCII.
  const input = h("input", {
    type: "password",
    required: true,
    pattern: "\\s*[!-~]+\\s*",
    autocomplete: "off",
  });
  const content = [
    h("p", null, reason),
    h("label", { class: "field" }, "API key", input),
    hint("Whoever runs the service makes one with ", h("code", null, "pumpsel keys create"), "."),
  ];
  return (await ask("Enter your key", content, { use: "Use key" })) ? input.value.trim() : null;
}
