// Starts the page: reference tables first, then one of three views, by the address's fragment.
import { hasKey, onKeyNeeded, setKey } from "./lib/api.js";
import { askForKey } from "./lib/dialogs.js";
import { button, h } from "./lib/dom.js";
import { failure } from "./lib/errors.js";
import { loadReference } from "./lib/reference.js";
import { currentUnits, setUnits } from "./lib/units.js";
import { catalogView } from "./views/catalog.js";
import { projectsView } from "./views/projects.js";
import { selectionView } from "./views/selection.js";

const main = document.querySelector("main");
const keyButton = document.querySelector("#key");
const unitSwitch = document.querySelector("#units");
let views = null;

function show() {
  if (!views) return;
  const name = Object.hasOwn(views, location.hash.slice(1)) ? location.hash.slice(1) : "selection";
  for (const link of document.querySelectorAll("nav a"))
    link.ariaCurrent = link.hash === `#${name}` ? "page" : null;
  if (main.firstChild !== views[name].element) main.replaceChildren(views[name].element);
  views[name].show();
}

async function start() {
  try {
    await loadReference();
    const selection = await selectionView();
    views = { selection, projects: projectsView(selection), catalog: catalogView(selection) };
    show();
  } catch (error) {
    main.replaceChildren(h("div", { class: "card narrow" }, failure(error), button("Try again", start)));
  }
}

onKeyNeeded(async (reason) => {
  const key = await askForKey(reason);
  if (key) keyButton.hidden = false;
  return key;
});
keyButton.hidden = !hasKey();
keyButton.onclick = async () => {
  const key = await askForKey("The key is kept until this tab is closed.");
  if (!key) return;
  setKey(key);
  (views ? show : start)();
};
unitSwitch.querySelector(`[value=${currentUnits()}]`).checked = true;
unitSwitch.onchange = (event) => {
  setUnits(event.target.value);
  show();
};
addEventListener("hashchange", show);
start();
