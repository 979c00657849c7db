// Connects the page's controls to the run on the screen.
import * as api from "./api.js";
import { byId, setText } from "./dom.js";
import { Draft } from "./draft.js";
import * as files from "./files.js";
import { connectKeys } from "./keys.js";
import { connectSaving } from "./picture.js";
import { notify } from "./notice.js";
import { enqueue } from "./queue.js";
import * as script from "./script.js";
import * as session from "./session.js";
import { control, startFromURL, view } from "./session.js";
import * as settings from "./settings.js";
import * as tabs from "./tabs.js";
import { connectTerms } from "./terms.js";
import { watchTheme } from "./theme.js";
import * as tour from "./tour.js";
import { connectSlider } from "./transport.js";
import * as verify from "./verify.js";

/** @param {string} id @param {(event: MouseEvent) => void} act */
const onClick = (id, act) => byId(id).addEventListener("click", act);

/** @param {string} url of this page */
function visit(url) {
  history.pushState(null, "", url);
  startFromURL();
  byId(tour.current() ? "tour" : "stage").scrollIntoView({ block: "nearest" });
}

function startFromForm() {
  script.open(settings.read());
  session.start(undefined, () => {
    // So that Space pauses. A button that was offered has gone by now.
    if (document.activeElement === byId("start") || document.activeElement === document.body) byId("play").focus({ preventScroll: true });
    byId("stage").scrollIntoView({ block: "nearest" });
  });
}

function playOrPause() {
  const shown = view();
  if (!shown) startFromForm();
  else if (shown.frame?.result) session.runAgain();
  else if (shown.editor?.changed) session.playDraft(false);
  else control({ action: shown.frame?.playing === false && !shown.frame.until ? "play" : "pause" });
}

function step() {
  if (session.round() !== (view()?.frame?.round ?? 0)) session.goTo(session.round() + 1);
  else if (view()?.editor?.changed) session.playDraft(true);
  else control({ action: "step" });
}

/**
 * There is no clipboard for a page that came over plain HTTP from another machine.
 * @param {string} id of the button @param {string} text @param {string} otherwise what the button then says
 */
async function copy(id, text, otherwise) {
  const label = (byId(id).dataset.label ??= byId(id).textContent ?? "");
  const copied = await navigator.clipboard?.writeText(text).then(() => true, () => false);
  setText(id, copied ? "Copied" : otherwise);
  setTimeout(() => setText(id, label), 1500);
}

function connectTransport() {
  onClick("play", playOrPause);
  onClick("back", () => session.goTo(Math.max(0, session.round() - 1)));
  onClick("step", step);
  onClick("skip", () => control({ action: "next-phase" }));
  connectSlider(session.goTo);
  settings.speed.addEventListener("change", () => control({ speed: settings.speed.value }));
  onClick("copy-link", () => {
    history.replaceState(null, "", session.linkHere(session.round()));
    copy("copy-link", location.href, "In the URL");
  });
}

function connectNetwork() {
  const canvas = byId("network");
  const nodeAt = (/** @type {MouseEvent} */ event) => view()?.network.nodeAt(event.offsetX, event.offsetY) ?? null;
  onClick("network", (event) => view()?.editor || view()?.select(nodeAt(event)));
  canvas.addEventListener("pointerdown", (event) => event.button === 0 && view()?.editor?.choose(nodeAt(event)));
  canvas.addEventListener("pointerup", (event) => view()?.editor?.release(nodeAt(event)));
  canvas.addEventListener("pointermove", (event) => view()?.editor?.point({ x: event.offsetX, y: event.offsetY }));
  canvas.addEventListener("keydown", (event) => {
    const [shown, move] = [view(), { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key]];
    if (event.key === "Enter") shown?.editor?.enter();
    if (event.key === "Escape") shown?.editor?.choose(null);
    if (!move || !shown) return;
    event.preventDefault();
    const { selected, editor, run: { nodes } } = shown;
    if (editor) editor.move(move);
    else shown.select(selected === null ? 0 : (selected + move + nodes) % nodes);
  });
  onClick("node-close", () => view()?.select(null));
  onClick("by-worker", () => view()?.show());
  const interfere = (/** @type {(node: number) => string} */ action) => () => {
    const node = view()?.selected ?? null;
    if (node !== null) control({ action: action(node), node });
  };
  onClick("hold", interfere((node) => (view()?.live.holds(node) ? "let-go" : "hold")));
  onClick("crash", interfere(() => "crash"));
  const resized = new ResizeObserver(() => view()?.show());
  for (const id of ["network", "side"]) resized.observe(byId(id));
  watchTheme(() => view()?.show());
}

/** @param {string} name */
function openTab(name) {
  tabs.open(name);
  view()?.tabChanged();
}

function connectLinks() {
  onClick("edit-pause", () => control({ action: "pause" }));
  onClick("edit-play", () => session.playDraft(true));
  onClick("edit-reset", () => view()?.editor?.reset());
  onClick("edit-clear", () => view()?.editor?.reset(new Draft()));
  onClick("edit-forget", session.forgetEdits);
  byId("draft").addEventListener("input", () => view()?.editor?.read());
  onClick("download", session.downloadRecording);
  onClick("file-close", () => {
    settings.showFile(undefined);
    startFromForm();
  });
  // An upload may take long, so it does not wait in the queue of the controls.
  files.connect(async () => {
    openTab("links");
    const file = await files.send();
    if (file) startOnFile(file);
  });
}

/** @param {import("./types.js").FileReading} file that the visitor has chosen */
function startOnFile(file) {
  // What suited the last network may be refused for this one.
  const cleared =
    { param: "", delta: "", tau: "", c: "", max_rounds: "", leaders: "", connected_every: "", inputs: "" };
  settings.change({ ...cleared, protocol: file.protocol ?? "", ...file.script && script.settingsOf(file.script) });
  settings.showFile(file);
  if (file.script) script.agree(file.script.source);
  script.open(settings.read());
  session.start();
}

/** @returns {boolean} whether the editor has a script, which is now in the form */
function useScript() {
  const chosen = script.current();
  const empty = !chosen.source.trim();
  script.report(empty ? "The script is empty. Choose an example to begin with." : "", { bad: empty });
  if (empty) return false;
  script.agree(chosen.source);
  const renamed = (settings.read().protocol ?? "").replace(/^my-/, "") !== chosen.name.replace(/^my-/, "");
  settings.change({ ...script.settingsOf(chosen), ...renamed && { param: "", tau: "", c: "" } });
  return true;
}

function connectScript() {
  script.connect();
  onClick("script-run", () => useScript() && startFromForm());
  onClick("script-verify", async () => {
    if (verify.stop() || !useScript()) return;
    settings.showFile(undefined); // the search picks the links, and needs the settings that a file hides
    const asked = settings.read();
    const found = await verify.start(asked);
    if (!found) return;
    settings.load(asked); // the visitor may have changed the form meanwhile
    settings.change({ param: "" }); // the recording has those of the protocol, and no adversary to take any
    settings.showFile(found.file);
    session.start(found.round);
  });
}

function connectSettings() {
  settings.form.addEventListener("submit", (event) => {
    event.preventDefault();
    startFromForm();
  });
  settings.form.addEventListener("change", ({ target }) => {
    const { name, value } = /** @type {HTMLInputElement} */ (target);
    if (name === "protocol") settings.change({ protocol: value, script: script.sourceOf(value), param: "" });
    if (name === "adversary") settings.change({ param: "" });
    enqueue(async () => {
      const answer = await api.plan(settings.read());
      // An error that came or went would move a button from under the pointer.
      if (!settings.form.querySelector("button:active")) settings.showAnswer(answer);
    });
  });
  onClick("presets", (event) => {
    const preset = /** @type {Element} */ (event.target).closest("a");
    if (!preset || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    visit(preset.href);
  });
  onClick("copy", () => {
    getSelection()?.selectAllChildren(byId("command"));
    copy("copy", byId("command").textContent ?? "", "Selected");
  });
}

tabs.connect(() => {
  view()?.tabChanged();
  session.syncURL();
});
connectKeys();
connectTransport();
connectNetwork();
connectLinks();
connectScript();
connectSettings();
connectSaving(view);
connectTerms();
tour.connect(visit);
onClick("download-timeline", session.downloadTimeline);
addEventListener("popstate", startFromURL);
addEventListener("pagehide", () => session.leaveAll().catch(() => {}));
addEventListener("pageshow", (event) => event.persisted && startFromURL());
enqueue(async () => {
  const options = await api.getOptions();
  if ("error" in options) return notify(settings.inPageWords(options.error));
  settings.offer(options);
  files.offer(options);
  script.offer(options);
  startFromURL();
});
