// Explains a term where it stands, to a pointer, a finger or the keyboard.
import { byId, element, fill } from "./dom.js";
import { findTerms } from "./glossary.js";

/** @param {string} text @param {Set<string>} [known] @returns {(string | HTMLElement)[]} */
export function withTerms(text, known) {
  return findTerms(text, known).map(({ text, meaning }) => {
    if (!meaning) return text;
    const term = Object.assign(element("dfn", text), { tabIndex: 0 });
    term.setAttribute("aria-description", meaning);
    return term;
  });
}

/**
 * Is setText, with the terms marked.
 * @param {string} id @param {string} text
 */
export const setExplained = (id, text) => fill(id, text, () => withTerms(text));

/** Marks the terms in the page's own text. */
function markFixedTerms() {
  for (const block of document.querySelectorAll("#tour article, #gauges, #settings label")) {
    const known = new Set();
    for (const parent of [block, ...block.querySelectorAll("p, dt, label > span")]) {
      for (const child of [...parent.childNodes]) {
        if (child instanceof Text) child.replaceWith(...withTerms(child.data, known));
      }
    }
  }
  // In a form, the keyboard goes from field to field.
  for (const term of document.querySelectorAll("label dfn")) {
    term.removeAttribute("tabindex");
    term.closest("label")?.control?.setAttribute("aria-description", term.getAttribute("aria-description") ?? "");
  }
}

/** @param {Event} event */
function explain({ target }) {
  const [tip, term] = [byId("tip"), target instanceof Element ? target.closest("dfn") : null];
  tip.hidden = !term;
  if (!term) return;
  tip.textContent = term.getAttribute("aria-description");
  const { left, top, bottom } = term.getBoundingClientRect();
  tip.style.left = `${Math.max(8, Math.min(left, innerWidth - tip.offsetWidth - 8))}px`;
  tip.style.top = `${bottom + tip.offsetHeight + 14 < innerHeight ? bottom + 6 : top - tip.offsetHeight - 6}px`;
}

export function connectTerms() {
  markFixedTerms();
  for (const type of ["pointerover", "focusin", "scroll"]) document.addEventListener(type, explain, true);
  document.addEventListener("keydown", ({ key }) => key === "Escape" && byId("tip").toggleAttribute("hidden", true));
  // A tap on a term in a label would otherwise go on to the field.
  document.addEventListener("click", (event) =>
    event.target instanceof Element && event.target.matches("dfn") && event.preventDefault());
}
