// The form, and the URL that mirrors it.
import * as choices from "./choices.js";
import { byId, element, fill, setText } from "./dom.js";
import { forecastRounds, isAboutScript, sentence, whole } from "./format.js";
import { linkTo } from "./link.js";
import * as parameters from "./parameters.js";
import * as tabs from "./tabs.js";

/** @typedef {import("./types.js").Settings} Settings */
/** @typedef {import("./types.js").FileReading} FileReading */

export const form = /** @type {HTMLFormElement} */ (byId("settings"));
export const speed = /** @type {HTMLSelectElement} */ (byId("speed"));
/** @typedef {HTMLInputElement | HTMLSelectElement} Field */
const fields = () => /** @type {Field[]} */ ([...form.querySelectorAll("[name]")]);

/** The settings that each kind of file decides. */
const FIXED = {
  network: ["nodes", "adversary", "rewire_every", "directed"],
  recording: ["nodes", "adversary", "rewire_every", "directed", "delta", "seed"],
};

/** @type {Settings} what the server takes for a setting that is left out */
let defaults = {};
/** @type {Settings} what a URL with no settings shows: the operator's file, or else the first example */
let opening = {};
/** The latest forecast or refusal, as JSON. */
let shownAnswer = "";

/** @param {string} name */
const fieldOf = (name) => fields().find((field) => field.name === name);

/** @param {import("./types.js").Options} options */
export function offer(options) {
  choices.offer(options);
  ({ defaults } = options);
  for (const field of fields()) if (field.name in defaults) field.setAttribute("placeholder", defaults[field.name]);
  const first = /** @type {HTMLAnchorElement} */ (byId("presets").querySelector("a[href*=protocol]"));
  opening = options.file ? { file: options.file.id } : Object.fromEntries(new URLSearchParams(first.search));
  byId("served").hidden = !options.file;
}

/**
 * Keeps a value that is not on offer, for the server to judge.
 * @param {Field} field @param {string} value "" for the default
 */
function put(field, value) {
  if (value) field.closest("details")?.setAttribute("open", "");
  if (field instanceof HTMLSelectElement) value ||= defaults[field.name] ?? "";
  field.value = value;
  if (field instanceof HTMLSelectElement && field.value !== value) field.add(new Option(value, value, false, true));
}

/** @param {Settings} changes */
export function change(changes) {
  if ("param" in changes) parameters.load({});
  // A script goes with its name.
  /** @type {Settings} */
  const all = "protocol" in changes ? { script: "", ...changes } : changes;
  for (const field of fields()) if (field.name in all) put(field, all[field.name]);
}

/**
 * Fills the form.
 * @param {Settings} given @returns {Settings} the settings among those, with the edits
 */
export function load(given) {
  const settings = fields().some(({ name }) => given[name]) ? given : opening;
  form.querySelector("details")?.removeAttribute("open");
  shownAnswer = "";
  showFile(undefined);
  parameters.load(settings);
  for (const field of fields()) put(field, settings[field.name] ?? "");
  return { ...read(), ...(given.edits && { edits: given.edits }) };
}

/** @param {string} [value] */
export const setSpeed = (value) => put(speed, value || "guided");

/**
 * Puts a file in the place of the settings that it decides.
 * @param {FileReading | undefined} file
 */
export function showFile(file) {
  change({ file: file?.id ?? "" });
  byId("file-chip").hidden = !file;
  setText("file-chip-name", file?.name ?? "");
  for (const field of fields()) {
    field.disabled = Boolean(file && FIXED[file.kind].includes(field.name));
    field.closest("label")?.toggleAttribute("hidden", field.disabled);
  }
}

/** @returns {Settings} */
export function read() {
  // A list always has a value. Its default is left out, but for one, so that a URL never ends up empty.
  const implied = (/** @type {Field} */ field) =>
    field instanceof HTMLSelectElement && field.name !== "protocol" && field.value === defaults[field.name];
  const given = fields().filter((field) => !field.disabled && field.value.trim() && !implied(field));
  return Object.fromEntries(given.map(({ name, value }) => [name, name === "script" ? value : value.trim()]));
}

/**
 * @param {Settings} settings @param {{round?: number, node?: number | null}} place at which the page is to open, paused
 * @returns {string} the URL that plays them at the present speed, with the open tab
 */
export function urlOf(settings, { round, node } = {}) {
  const view = {
    speed: speed.value === "guided" ? "" : speed.value, tab: tabs.current() === tabs.FIRST ? "" : tabs.current(),
    round: String(round ?? ""), node: String(node ?? ""),
  };
  const set = Object.entries(view).filter(([, value]) => value);
  return linkTo({ ...settings, ...Object.fromEntries(set) });
}

/** @param {string} name */
const labelOf = (name) =>
  fieldOf(name)?.closest("label")?.firstChild?.textContent?.trim() ?? (name === "param" ? "the parameters" : name);

/**
 * The server knows a field as max_rounds, and the visitor as Max rounds. What is said of a script has the script's
 * own names.
 * @param {string} text
 */
export const inPageWords = (text) =>
  sentence(isAboutScript(text) ? text : text.replace(/"(?:\\.|[^"\\])*"|\b[a-z]+_[a-z]+\b/g, labelOf));

/** @param {import("./types.js").Offer} offer */
function offerLabel({ settings, forecast }) {
  if (settings.protocol) return `Use ${settings.protocol}${forecastRounds(forecast) ? `: ${forecastRounds(forecast)} rounds` : ""}`;
  if (settings.max_rounds) return `Stop after ${whole(Number(settings.max_rounds))} rounds`;
  if (settings.scheduler) return `Use the scheduler ${settings.scheduler}`;
  return `Leave out ${Object.keys(settings).map(labelOf).join(", ")}`;
}

/**
 * A refusal, with a button for each change that would mend it.
 * @param {import("./types.js").Refusal} refusal
 */
export function explain({ error, cause, offers = [] }) {
  const buttons = offers.map((offer) => {
    const button = Object.assign(element("button", offerLabel(offer)), { type: "button" });
    button.addEventListener("click", () => {
      change(offer.settings);
      form.requestSubmit();
    });
    return button;
  });
  return [element("p", inPageWords((offers.length && cause) || error)), ...buttons];
}

/**
 * Shows a forecast, or a refusal beside its field.
 * @param {import("./types.js").Plan | import("./types.js").Refusal} answer
 * @returns {HTMLElement | null} where the visitor can mend it
 */
export function showAnswer(answer) {
  // Enter asks for a plan and for a run. The second answer must not replace a button that is being clicked.
  const key = JSON.stringify(answer);
  if (key === shownAnswer) return form.querySelector("[aria-invalid]");
  shownAnswer = key;
  form.querySelector(".error")?.remove();
  for (const field of fields()) {
    field.removeAttribute("aria-invalid");
    field.removeAttribute("aria-describedby");
  }
  choices.describe("error" in answer ? undefined : answer.protocol);
  if (!("error" in answer)) {
    parameters.show(answer);
    const rounds = forecastRounds(answer.forecast);
    const length = rounds ? `takes ${rounds} round${rounds === "1" ? "" : "s"}` : "has no forecast of its rounds";
    // The tab Links says how a file was read.
    const notes = answer.notes?.filter((note) => !answer.network || !/^(read |warning: )/.test(note)) ?? [];
    setText("forecast", [`${length}, with Δ\u00a0=\u00a0${answer.delta}`, ...notes.map((note) => note.replace(/; see \w+$/, ""))].map(inPageWords).join(" "));
    return null;
  }
  setText("forecast", "");
  const field = fields().find(({ name, type, disabled }) => name === answer.setting && type !== "hidden" && !disabled);
  const message = Object.assign(element("div", ...explain(answer)), { id: "refusal", className: "error" });
  message.setAttribute("role", "alert");
  (field?.closest("label") ?? byId(answer.setting === "param" ? "parameters" : "start")).after(message);
  field?.setAttribute("aria-invalid", "true");
  field?.setAttribute("aria-describedby", message.id);
  field?.closest("details")?.setAttribute("open", "");
  return field ?? null;
}

/**
 * Breaks the line only between flags, and between workers.
 * @param {string} command "" if only a recording repeats the run
 */
export function showCommand(command) {
  byId("copy").hidden = !command;
  const text = command || "Download the recording, and give it to headcount replay.";
  fill("command", text, () => text.split(/(?<= )(?=--)|(?<=,)/).map((part) => element("span", part)));
}
