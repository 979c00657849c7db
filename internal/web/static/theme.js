import { byId, element, setText, storage } from "./dom.js";

/** The colours of theme.css, for the canvases. */
export const colours = {
  card: "", well: "", line: "", ink: "", muted: "", link: "",
  energy: "", drained: "", draining: "", brimming: "", heard: "", "heard-strong": "", informed: "", halt: "", error: "",
};

/** Okabe and Ito's colours, which colour-blind readers can tell apart. */
export const CATEGORIES = ["86,180,233", "230,159,0", "204,121,167", "0,158,115", "240,228,66", "213,94,0", "153,153,153"].map((rgb) => `rgb(${rgb})`);

/** Text on one of those, in either theme. */
export const ON_CATEGORY = "#10151f";

/**
 * @param {string[]} stops colours of the theme, evenly spaced
 * @param {number} steps
 * @returns {string[]} so many colours from the first stop to the last
 */
export function ramp(stops, steps) {
  const channels = stops.map((stop) => (stop.match(/[\d.]+/g) ?? []).map(Number));
  return Array.from({ length: steps }, (_, step) => {
    const at = (step / (steps - 1)) * (stops.length - 1);
    const from = Math.min(Math.floor(at), stops.length - 2);
    return `rgb(${channels[from].map((low, i) => Math.round(low + (channels[from + 1][i] - low) * (at - from)))})`;
  });
}

/**
 * Follows the system's theme until the button is pressed, and remembers that.
 * @param {() => void} changed
 */
export function watchTheme(changed) {
  const system = matchMedia("(prefers-color-scheme: dark)");
  const root = document.documentElement.dataset;
  const chosen = storage()?.getItem("theme");
  if (chosen) root.theme = chosen;
  const dark = () => (root.theme ? root.theme === "dark" : system.matches);
  const read = () => {
    // light-dark() is resolved only where a colour is used.
    const probe = document.body.appendChild(element("span"));
    for (const name of /** @type {(keyof typeof colours)[]} */ (Object.keys(colours))) {
      probe.style.color = `var(--${name})`;
      colours[name] = getComputedStyle(probe).color;
    }
    probe.remove();
    setText("theme", dark() ? "Light" : "Dark");
    changed();
  };
  system.addEventListener("change", read);
  byId("theme").addEventListener("click", () => {
    root.theme = dark() ? "light" : "dark";
    storage()?.setItem("theme", root.theme);
    read();
  });
  read();
}
