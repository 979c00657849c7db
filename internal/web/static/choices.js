// The lists of protocols, adversaries and schedulers, in the server's words.
import { byId } from "./dom.js";
import { sentence } from "./format.js";
import { setExplained } from "./terms.js";

/** @type {Record<string, string[]>} */
const FACTS = {
  leader: ["whether it leads"], delta: ["Δ"], tau: ["τ", "c"], id: ["an identifier"], coin: ["a private coin"],
  model: ["the model"], input: ["its input"],
};

const OWN_SCRIPT = { summary: "your script, from the tab Script", credit: "", told: undefined };

/** @type {import("./types.js").Options["about"]} */
let about = {};

/** @param {string} name */
const select = (name) => /** @type {HTMLSelectElement} */ (byId("settings").querySelector(`select[name=${name}]`));

/** @param {import("./types.js").Options} options */
export function offer(options) {
  ({ about } = options);
  const protocol = [...options.protocols, ...options.examples.map(({ name }) => name)];
  const lists = { protocol, adversary: options.adversaries, scheduler: options.schedulers };
  for (const [name, values] of Object.entries(lists)) {
    const label = (/** @type {string} */ value) => [value, about[name][value]?.summary].filter(Boolean).join(" – ");
    select(name).replaceChildren(...values.map((value) => new Option(label(value), value)));
  }
}

/**
 * Says in full what a list has no room for.
 * @param {string} protocol the one that would run, which auto is not
 */
export function describe(protocol = select("protocol").value) {
  // A visitor's script may have the name of an example.
  const own = /** @type {HTMLInputElement} */ (byId("settings").querySelector("[name=script]")).value;
  const { summary, credit, told } = own ? OWN_SCRIPT : about.protocol?.[protocol] ?? {};
  const knows = told && `each node is told ${new Intl.ListFormat("en-GB").format(told.flatMap((fact) => FACTS[fact] ?? fact)) || "nothing"}`;
  const what = summary && credit ? `${summary} (${credit})` : summary || credit;
  setExplained("about", [what, knows].flatMap((text) => (text ? sentence(text) : [])).join(" "));
  select("adversary").title = select("adversary").selectedOptions[0]?.text ?? "";
}
