// The tab Script: a plain editor, its errors, and which scripts the visitor has agreed to run.
import { byId, element, saveBlob, setText } from "./dom.js";

/** @typedef {import("./types.js").Script} Script */

const list = /** @type {HTMLSelectElement} */ (byId("examples"));
const field = /** @type {HTMLTextAreaElement} */ (byId("source"));
const INDENT = "    ";

/** @type {Map<string, Script>} by name */
let examples = new Map();
/** @type {Script | undefined} the visitor's own, which stays in the list while they look at an example */
let own;
/** @type {Set<string>} the texts that may run without a question */
const agreed = new Set();
let allowed = false;
let blamedLine = 0;

/** @param {import("./types.js").Options} options */
export function offer(options) {
  examples = new Map(options.examples.map((example) => [example.name, example]));
  for (const { name, source } of options.examples) {
    list.add(new Option(name));
    agreed.add(source);
  }
  allowed = options.scripts;
  field.readOnly = !allowed;
  byId("scripts-off").hidden = allowed;
  list.value = list.dataset.first ?? "";
  showChosen();
}

/** Whether the server runs a visitor's own scripts at all. */
export const isAllowed = () => allowed;

/** @param {string} source */
export const isAgreed = (source) => agreed.has(source);

/** @param {string} source of a script that the visitor has written, or has chosen to run */
export const agree = (source) => agreed.add(source);

/** @param {Script} script @returns {import("./types.js").Settings} an example goes by its name alone */
export const settingsOf = ({ name, source }) =>
  ({ protocol: name, script: examples.get(name)?.source === source ? "" : source });

/** @param {string} name of a protocol @returns {string} its text if it is the visitor's own script, and may run */
export const sourceOf = (name) =>
  (own?.name === name && !examples.has(name) && agreed.has(own.source) ? own.source : "");

/** @returns {Script} the one in the editor */
export const current = () => (list.value ? examples.get(list.value) : own) ?? { name: "", source: "" };

/**
 * Puts the script of some settings in the editor, if they have one.
 * @param {import("./types.js").Settings} settings
 */
export function open({ protocol = "", script }) {
  if (script) keep({ name: protocol.endsWith(".star") ? protocol : "my-protocol.star", source: script });
  else if (examples.has(protocol)) list.value = protocol;
  else return;
  showChosen();
}

/** @param {Script} script */
function keep(script) {
  if (!own) list.add(new Option("", ""), 0);
  own = script;
  list.options[0].text = `${script.name} (yours)`;
  list.value = "";
}

function showChosen() {
  if (field.value === current().source) return;
  field.value = current().source;
  field.scrollTop = 0;
  report("");
}

function numberLines() {
  const lines = field.value.split("\n").map((_, i) =>
    Object.assign(element("div", String(i + 1)), { className: i + 1 === blamedLine ? "blamed" : "" }));
  byId("line-numbers").replaceChildren(...lines);
  byId("line-numbers").scrollTop = field.scrollTop;
}

/**
 * @param {string} text "" for none
 * @param {{line?: number, bad?: boolean}} about the line that is to blame comes into view
 */
export function report(text, { line = 0, bad = line > 0 } = {}) {
  setText("script-report", text);
  byId("script-report").className = bad ? "error" : "hint";
  blamedLine = line;
  if (line) {
    const start = field.value.split("\n").slice(0, line - 1).reduce((sum, { length }) => sum + length + 1, 0);
    field.setSelectionRange(start, start);
    field.scrollTop = (line - 1) * parseFloat(getComputedStyle(field).lineHeight) - field.clientHeight / 2;
  }
  numberLines();
}

/** Tab and Enter indent, as Python needs. Escape and then Tab leave the field. */
function connectIndenting() {
  let leaving = false;
  field.addEventListener("keydown", (event) => {
    const plain = !event.shiftKey && !event.altKey && !event.ctrlKey && !event.metaKey && !event.isComposing &&
      !field.readOnly;
    const line = field.value.slice(0, field.selectionStart).split("\n").at(-1) ?? "";
    const deeper = line.trimEnd().endsWith(":") ? INDENT : "";
    const text = { Tab: leaving ? "" : INDENT, Enter: `\n${/^ */.exec(line)?.[0]}${deeper}` }[event.key];
    leaving = event.key === "Escape";
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) byId("script-run").click();
    // Only this old command keeps the browser's undo.
    if (plain && text && document.execCommand("insertText", false, text)) event.preventDefault();
  });
}

export function connect() {
  list.addEventListener("change", showChosen);
  field.addEventListener("input", () => {
    keep({ name: list.value ? `my-${list.value}` : current().name, source: field.value });
    blamedLine = 0;
    numberLines();
  });
  field.addEventListener("scroll", () => (byId("line-numbers").scrollTop = field.scrollTop));
  byId("script-save").addEventListener("click", () => saveBlob(new Blob([current().source]), current().name));
  connectIndenting();
}

/** The panel points at the line in which a run has failed. */
export class ScriptPanel {
  /** Errors and counterexamples name nodes. */
  numbersNodes = true;
  #reported = false;
  #host;

  /** @param {import("./panels.js").Host} host */
  constructor(host) {
    this.#host = host;
  }

  /** @param {import("./types.js").Frame} frame */
  show({ line, result }) {
    const { run, asked } = this.#host;
    const ran = asked.script ?? examples.get(run.protocol)?.source;
    if (!line || this.#reported || ran !== current().source) return;
    this.#reported = true;
    report(result?.explanation ?? "", { line });
  }
}
