// The tabs beside the network.
import { byId } from "./dom.js";

const tabs = /** @type {HTMLElement[]} */ ([...byId("tabs").children]);

/** @param {HTMLElement} tab */
const nameOf = (tab) => tab.id.replace("tab-", "");

/** The tab that a URL need not name. */
export const FIRST = nameOf(tabs[0]);

/** @returns {string} the name of the open tab, which is the id of its panel */
export const current = () => document.body.dataset.tab ?? FIRST;

/** @param {string | undefined} name an unknown one opens the first tab */
export function open(name) {
  const chosen = tabs.find((tab) => nameOf(tab) === name) ?? tabs[0];
  for (const tab of tabs) {
    tab.setAttribute("aria-selected", String(tab === chosen));
    tab.tabIndex = tab === chosen ? 0 : -1;
    byId(nameOf(tab)).hidden = tab !== chosen;
  }
  document.body.dataset.tab = nameOf(chosen);
  const picture = byId(nameOf(chosen)).dataset.picture;
  byId("save-panel").hidden = !picture;
  byId("save-panel").dataset.save = picture ?? "";
}

/** @param {() => void} changed is called when the visitor has opened a tab */
export function connect(changed) {
  tabs.forEach((tab, place) => {
    tab.addEventListener("click", () => {
      open(nameOf(tab));
      changed();
    });
    tab.addEventListener("keydown", (event) => {
      const move = { ArrowRight: 1, ArrowLeft: -1, Home: -place, End: -place - 1 }[event.key];
      if (move === undefined) return;
      event.preventDefault();
      const next = tabs[(place + move + tabs.length) % tabs.length];
      next.focus();
      next.click();
    });
  });
}
