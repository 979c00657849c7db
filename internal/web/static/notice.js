// The box above the network that says when something is amiss.
import { byId, element } from "./dom.js";

const BRIEF_MS = 5000;
let keepUntil = 0;

/** @param {...(string | Node)} content nothing for no notice */
export function notify(...content) {
  byId("notice").replaceChildren(...content);
  byId("notice").hidden = !content.length;
}

/**
 * A notice that frames do not clear for a while.
 * @param {string} text
 */
export function announce(text) {
  notify(element("p", text));
  keepUntil = Date.now() + BRIEF_MS;
  setTimeout(() => withdraw(text), BRIEF_MS);
}

/** @param {string} text of a notice that is to go, if it is still there */
export const withdraw = (text) => byId("notice").textContent === text && notify();

/** A frame has come, so whatever was amiss with the server is over. */
export const allIsWell = () => Date.now() > keepUntil && notify();
