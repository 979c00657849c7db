// The run on the screen: starting it, steering it, and replacing it.
import * as api from "./api.js";
import { element, save } from "./dom.js";
import { withEdit } from "./draft.js";
import { Feed } from "./feed.js";
import * as files from "./files.js";
import { readLink } from "./link.js";
import { allIsWell, announce, notify } from "./notice.js";
import { enqueue, offline } from "./queue.js";
import * as script from "./script.js";
import * as settings from "./settings.js";
import * as tabs from "./tabs.js";
import * as tour from "./tour.js";
import { View, showNothing } from "./view.js";

/** @typedef {import("./types.js").Settings} Settings */
/** @typedef {import("./types.js").FileReading} FileReading */

/** @type {{view: View, feed: Feed} | undefined} */
let current;
/** @type {FileReading | undefined} that of the run on the screen */
let fileInUse;
/** @type {number | undefined} the round that the visitor has asked for, until it is on the screen */
let target;
/** The round in which the run pauses by itself, once. */
let stopAt = Infinity;

/** Browsers refuse a page that changes its URL too often. */
const URL_MS = 350;
let urlTimer = 0;

export const view = () => current?.view;

/** The round on the screen, or the one that is on its way there. */
export const round = () => target ?? current?.view.frame?.round ?? 0;

/** Stops the run. Its picture stays until another takes its place. */
export async function leave() {
  if (!current) return;
  current.feed.close();
  await api.stop(current.view.run);
}

/** Stops it, and the run beside it. */
export function leaveAll() {
  current?.view.unpair();
  return leave();
}

function clear() {
  current?.view.unpair();
  current?.view.close();
  current = undefined;
  stopAt = Infinity;
}

/** @param {string} [id] @returns {Promise<FileReading | undefined>} the file, sent again if the server has lost it */
async function findFile(id) {
  const known = id ? await api.getFile(id) : undefined;
  return known && "error" in known ? (files.canSendAgain(id) ? files.send() : undefined) : known;
}

/**
 * Replaces the run on the screen, unless the settings are refused.
 * @param {Settings} given
 * @param {Settings} [place] where it begins: a round, and whether it pauses there
 * @param {boolean} [again] whether it is the same run, whose picture is kept
 * @returns {Promise<boolean>} whether it has begun
 */
async function begin(given, place = {}, again = false) {
  const file = await findFile(given.file);
  if (!again) settings.showFile(file);
  const asked = file ? { ...given, file: file.id } : given;
  const order = { ...asked, ...place, speed: settings.speed.value };
  const plan = await api.plan(order);
  if (!("error" in plan)) await leave();
  const run = "error" in plan ? plan : await api.start(order);
  if (!again || "error" in run) target = undefined;
  if ("error" in run) {
    if (!("error" in plan)) clear();
    if (again && current) announce(settings.inPageWords(run.error));
    else showRefusal(run, file);
    return false;
  }
  fileInUse = file;
  files.show(file);
  if (again && current) current.view.replay(run, asked);
  else {
    clear();
    settings.showAnswer(run);
  }
  watch(current?.view ?? new View(run, asked, () => current?.feed.ask(current.view.query)));
  return true;
}

/** @param {api.Refusal} refusal @param {FileReading | undefined} file that it was asked for */
function showRefusal(refusal, file) {
  if (refusal.setting === "script") {
    tabs.open("script");
    script.report(settings.inPageWords(refusal.error), { line: refusal.line, bad: true });
  } else if (file && file.id !== fileInUse?.id && refusal.setting === "file") {
    // No change to the form could mend that, so the form goes back to the run on the screen.
    settings.load(current?.view.asked ?? {});
    settings.showFile(current && fileInUse);
    files.refuse(`${file.name} is not in use: the ${refusal.error}`, file.kind === "network");
  } else {
    settings.showAnswer(refusal)?.focus();
  }
  if (current) return;
  files.hide();
  showNothing();
  notify(...settings.explain(refusal));
}

/** @param {View} shown */
function watch(shown) {
  const frame = (/** @type {import("./types.js").Frame} */ latest) => {
    allIsWell();
    if ((latest.round === target && !latest.until) || latest.result) target = undefined;
    shown.receive(latest);
    syncURL();
    if (!(latest.round >= stopAt)) return;
    goTo(stopAt);
    stopAt = Infinity;
  };
  const gone = () => enqueue(async () => {
    const { asked, frame } = shown;
    if (await begin(asked, frame?.state === "paused" ? { round: String(frame.round) } : {}, true)) {
      announce("The server no longer had this run, so it has begun again.");
    }
  });
  const sample = shown.receiveSample.bind(shown);
  current = { view: shown, feed: new Feed(shown.run, shown.query, { frame, sample, offline, gone }) };
  settings.showCommand(shown.run.command);
}

const presentURL = () => location.search + location.hash;

/** @param {number} [round] at which it is to open @returns {string} a link to what is on the screen */
export function linkHere(round) {
  if (tour.current() || !current) return presentURL();
  return settings.urlOf(current.view.asked, { round, node: current.view.selected });
}

/** Keeps the URL a link to what is on the screen, from the moment when the visitor changes that. */
export function syncURL() {
  if (urlTimer) return;
  urlTimer = setTimeout(() => {
    urlTimer = 0;
    if (!current || navigating) return;
    const { frame } = current.view;
    const url = linkHere(frame?.state === "paused" ? frame.round : undefined);
    if (url !== presentURL() && (location.search || !frame?.playing || url !== openedAs)) {
      history.replaceState(null, "", url);
    }
  }, URL_MS);
}

/** The URL belongs to a run that has yet to begin, or was refused. */
let navigating = false;
/** What an empty URL stands for. It stays empty until there is more to say. */
let openedAs = "";

/** Starts the run that the URL names. */
export function startFromURL() {
  navigating = true;
  const link = readLink(location);
  const step = tour.show(Number(link.tour));
  const given = step.run ?? link;
  tabs.open(given.tab);
  settings.setSpeed(given.speed);
  // The form asks for a plan whenever it changes, which executes a script. So it gets none until that is agreed.
  settings.load({ ...given, script: "", file: "" });
  const opening = !location.search;
  enqueue(async () => {
    const recorded = (await findFile(given.file))?.script;
    const carried = [given.script ? { name: given.protocol, source: given.script } : [], recorded ?? []].flat();
    const unread = carried.find(({ source }) => !script.isAgreed(source));
    script.open(carried.length ? script.settingsOf(unread ?? carried[0]) : given);
    if (unread) return askBeforeRunning(unread.source);
    const asked = settings.load(given);
    openedAs = opening ? settings.urlOf(asked) : "";
    navigating = !await begin(asked, { round: given.round ?? "" });
    if (navigating) return;
    const node = Number(given.node ?? NaN);
    if (Number.isInteger(node) && node >= 0 && node < (current?.view.run.nodes ?? 0)) current?.view.select(node);
    if (step.twin) current?.view.pairWith(step.twin);
    stopAt = step.stop;
  });
}

/**
 * A link never runs a script by itself.
 * @param {string} source
 */
async function askBeforeRunning(source) {
  await leave();
  clear();
  showNothing();
  tabs.open("script");
  const button = Object.assign(element("button", "Run it"), { type: "button" });
  button.addEventListener("click", () => {
    script.agree(source);
    startFromURL();
  });
  const text = "This link brings a script, and none of it has run. Read it in the tab Script first.";
  if (script.isAllowed()) notify(element("p", text), button);
  else notify("This link brings a script, which you can read in the tab Script. This server runs only the examples.");
}

/**
 * Starts the run that the form has.
 * @param {number} [round] at which it pauses @param {() => void} [started]
 */
export function start(round, started) {
  const asked = settings.read();
  enqueue(async () => {
    if (!await begin(asked, { round: String(round ?? "") }) || !current) return;
    navigating = false;
    tour.show(0);
    if (linkHere(round) !== presentURL()) history.pushState(null, "", linkHere(round));
    started?.();
  });
}

/** Plays the run on the screen from its start. */
export const runAgain = () => enqueue(async () => current && begin(current.view.asked, {}, true));

/** @param {api.Command} command */
export function control(command) {
  if (command.action && command.node === undefined) target = undefined;
  enqueue(async () => {
    const answer = current && await api.control(current.view.run, command);
    if (answer?.error) announce(settings.inPageWords(answer.error));
  });
}

/**
 * Pauses at a round. One that has passed is reached by running again, since a run is decided by its settings.
 * @param {number} wanted
 */
export function goTo(wanted) {
  target = wanted;
  enqueue(async () => {
    if (!current || target !== wanted) return; // the visitor has moved on
    const { run, asked, frame } = current.view;
    const ahead = frame && !frame.result && !current.view.rewinding && wanted >= frame.round + Number(frame.state !== "paused");
    if (!ahead || (await api.control(run, { round: wanted })).error) await begin(asked, { round: String(wanted) }, true);
  });
}

/**
 * Plays the next round on the visitor's links.
 * @param {boolean} pause after it
 */
export function playDraft(pause) {
  const editor = current?.view.editor;
  if (!current || !editor) return;
  const { flaw, round: next, draft } = editor;
  if (flaw) return announce(flaw.text);
  const asked = { ...current.view.asked, edits: withEdit(current.view.asked.edits, next, draft) };
  target = pause ? next : undefined;
  enqueue(() => begin(asked, { round: String(next), paused: String(pause) }, true));
}

export function forgetEdits() {
  if (!current) return;
  const { edits: _, ...asked } = current.view.asked;
  const place = { round: String(round()) };
  enqueue(() => begin(asked, place, true));
}

/** @param {string} name of a file of the run @param {string} otherwise what to say if the server cannot send it */
const download = (name, otherwise) => enqueue(async () => {
  const href = current && await api.findDownload(current.view.run, name);
  if (href) save(href);
  else announce(otherwise);
});

/** Saves the run as far as the screen shows it. */
export function downloadRecording() {
  const round = current?.view.frame?.round;
  if (!round) return announce("There is no round to record yet. Play one first.");
  download(`recording?round=${round}`, "The server has no room to make the recording now. Try again in a moment.");
}

export const downloadTimeline = () =>
  download("timeline", "No round has been timed yet. Play one while this tab is open.");
