// The run on the screen: starting it, steering it, and replacing it.
import * as api from "./api.js";
import { byId, element } from "./dom.js";
import { withEdit } from "./draft.js";
import { Feed, RETRY_MS } from "./feed.js";
import * as files from "./files.js";
import * as settings from "./settings.js";
import { View, showNothing } from "./view.js";

/** @typedef {import("./api.js").Settings} Settings */

/** @type {{view: View, feed: Feed} | undefined} */
let current;
/**
 * Requests go one at a time, so that they take effect in the order of the clicks.
 * @type {Promise<unknown>}
 */
let queue = Promise.resolve();
/** @type {number | undefined} the round that the visitor has asked for, until it is on the screen */
let target;

const NOTICE_MS = 5000;
/** Browsers refuse a page that changes its URL too often. */
const URL_MS = 350;
let keepNoticeUntil = 0;
let urlTimer = 0;

export const view = () => current?.view;

/** The round on the screen, or the one that is on its way there. */
export const round = () => target ?? current?.view.frame?.round ?? 0;

/** @param {...(string | Node)} content nothing for no notice */
function notify(...content) {
  byId("notice").replaceChildren(...content);
  byId("notice").hidden = !content.length;
}

/**
 * A notice that frames do not clear for a while.
 * @param {string} text
 */
function announce(text) {
  notify(element("p", text));
  keepNoticeUntil = Date.now() + NOTICE_MS;
  setTimeout(() => byId("notice").textContent === text && notify(), NOTICE_MS);
}

const offline = () => notify("The server does not answer. Trying again…");

/** @param {() => Promise<unknown>} task tried until the server answers */
export function enqueue(task) {
  const attempt = /** @returns {Promise<unknown>} */ () => task().catch(async (error) => {
    if (!(error instanceof api.Unreachable)) return reportError(error);
    offline();
    await new Promise((resume) => setTimeout(resume, RETRY_MS));
    return attempt();
  });
  queue = queue.then(attempt);
}

/** Stops the run. Its picture stays until another takes its place. */
export async function leave() {
  if (!current) return;
  current.feed.close();
  await api.stop(current.view.run);
}

function clear() {
  current?.view.close();
  current = undefined;
}

/** @param {Settings} asked @returns {Promise<Settings>} the same, with a file that the server has, if that can be done */
async function withFile(asked) {
  const known = asked.file ? await api.getFile(asked.file) : undefined;
  const file = known && "error" in known ? (files.canSendAgain(asked.file) ? await files.send() : undefined) : known;
  files.show(file);
  settings.showFile(file);
  return file ? { ...asked, file: file.id } : asked;
}

/**
 * Replaces the run on the screen, unless the settings are refused.
 * @param {Settings} given
 * @param {Settings} [place] where it begins: a round, and whether it pauses there
 * @param {boolean} [again] whether it is the same run, whose picture is kept
 * @returns {Promise<boolean>} whether it has begun
 */
async function begin(given, place = {}, again = false) {
  const asked = again && !given.file ? given : await withFile(given);
  const order = { ...asked, ...place, speed: settings.speed.value };
  const plan = await api.plan(order);
  if (!("error" in plan)) await leave();
  const run = "error" in plan ? plan : await api.start(order);
  if ("error" in run) {
    if (!("error" in plan)) clear();
    target = undefined;
    if (again && current) announce(settings.inPageWords(run.error));
    else settings.showAnswer(run)?.focus();
    if (!current) {
      showNothing();
      notify(...settings.explain(run));
    }
    return false;
  }
  if (again && current) current.view.replay(run, asked);
  else {
    clear();
    target = undefined;
    settings.showAnswer(run);
  }
  watch(current?.view ?? new View(run, asked, () => current?.feed.ask(current.view.query)));
  return true;
}

/** @param {View} shown */
function watch(shown) {
  const frame = (/** @type {api.Frame} */ latest) => {
    if (Date.now() > keepNoticeUntil) notify();
    if ((latest.round === target && !latest.until) || latest.result) target = undefined;
    shown.receive(latest);
    syncURL();
  };
  const gone = () => enqueue(async () => {
    const { asked, frame } = shown;
    if (await begin(asked, frame?.state === "paused" ? { round: String(frame.round) } : {}, true)) {
      announce("The server no longer had this run, so it has begun again.");
    }
  });
  current = { view: shown, feed: new Feed(shown.run, shown.query, { frame, activity: (activity) => shown.feel(activity), offline, gone }) };
  settings.showCommand(shown.run.command);
}

/** Keeps the URL a link to what is on the screen, from the moment when the visitor changes that. */
export function syncURL() {
  if (urlTimer) return;
  urlTimer = setTimeout(() => {
    urlTimer = 0;
    const { asked, frame } = current?.view ?? {};
    if (!asked || navigating) return;
    const url = settings.urlOf(asked, frame?.state === "paused" ? frame.round : undefined);
    if (url !== location.search && (location.search || !frame?.playing || url !== openedAs)) history.replaceState(null, "", url);
  }, URL_MS);
}

/** The URL belongs to a run that has yet to begin, or was refused. */
let navigating = false;
/** What an empty URL stands for. It stays empty until there is more to say. */
let openedAs = "";

/** Starts the run that the URL names. */
export function startFromURL() {
  navigating = true;
  const query = new URLSearchParams(location.search);
  const asked = settings.loadFromURL();
  openedAs = location.search ? "" : settings.urlOf(asked);
  enqueue(async () => {
    navigating = !await begin(asked, { round: query.get("round") ?? "" });
    const node = Number(query.get("node") ?? NaN);
    if (!navigating && Number.isInteger(node) && node >= 0 && node < (current?.view.run.nodes ?? 0)) current?.view.select(node);
  });
}

/** @param {Settings} asked @param {() => void} [started] */
export const start = (asked, started) => enqueue(async () => {
  if (!await begin(asked) || !current) return;
  navigating = false;
  const url = settings.urlOf(current.view.asked);
  if (url !== location.search) history.pushState(null, "", url);
  started?.();
});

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

/** Has the browser save the run as far as the screen shows it. */
export const download = () => enqueue(async () => {
  const shown = current?.view;
  if (!shown?.frame?.round) return announce("There is no round to record yet. Play one first.");
  const href = await api.findRecording(shown.run, shown.frame.round);
  if (!href) return announce("The server has no room to make the recording now. Try again in a moment.");
  Object.assign(element("a"), { href, download: "" }).click();
});
