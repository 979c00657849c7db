// The form's fields for parameters, which differ with the protocol and the adversary.
import { byId, element } from "./dom.js";

const PREFIX = "param.";

const inputs = () => [...byId("parameters").querySelectorAll("input")];

/** @param {string} name */
function labelled(name) {
  const input = Object.assign(element("input"), { name: PREFIX + name });
  const known = inputs().find((other) => other.name === input.name);
  return known?.closest("label") ?? element("label", element("span", name), input);
}

/**
 * Replaces the fields with those that some settings have.
 * @param {import("./types.js").Settings} settings
 */
export function load(settings) {
  const names = Object.keys(settings).filter((key) => key.startsWith(PREFIX));
  byId("parameters").replaceChildren(...names.map((key) => labelled(key.slice(PREFIX.length))));
  for (const input of inputs()) input.value = settings[input.name];
}

/**
 * Gives each parameter of a plan its field. One that is there already keeps its text and the focus.
 * @param {import("./types.js").Plan} plan
 */
export function show({ parameters = [], params = {} }) {
  const wanted = parameters.map(({ name, summary = "", default: standard }) => {
    const label = Object.assign(labelled(name), { title: summary });
    const input = /** @type {HTMLInputElement} */ (label.lastChild);
    // A recording has values of its own.
    input.placeholder = String(input.value ? standard : params[name] ?? standard);
    if (!label.isConnected) byId("parameters").append(label);
    return label;
  });
  for (const label of [...byId("parameters").children]) if (!wanted.some((kept) => kept === label)) label.remove();
}
