// A network file or a recording: sending it, and showing what the server made of it.
import * as api from "./api.js";
import { byId, element, fill, setText } from "./dom.js";
import { bytes, capitalised, sentence, sizesApart, whole } from "./format.js";

/** @typedef {import("./types.js").FileReading} FileReading */

const form = /** @type {HTMLFormElement} */ (byId("reading-options"));
const picker = /** @type {HTMLInputElement} */ (byId("file-picker"));

/** @type {{file: File, id?: string} | undefined} the latest from this computer, which can be sent again */
let local;
let limit = 0;

/** @param {import("./types.js").ReadingOption} option */
function labelled({ name, usage, default: standard = "", choices, switch: isSwitch }) {
  const text = capitalised(name.replaceAll("_", " "));
  const field = Object.assign(element(choices ? "select" : "input"), { name }, isSwitch && { type: "checkbox", value: "true" });
  if (choices) field.append(new Option(standard || "automatic", ""), ...choices.filter((choice) => choice !== standard).map((choice) => new Option(choice)));
  const label = isSwitch ? element("label", field, ` ${text}`) : element("label", text, field);
  return Object.assign(label, { title: sentence(usage), className: isSwitch ? "wide" : "" });
}

/** @param {import("./types.js").Options} options */
export function offer({ limits, reading }) {
  form.prepend(...reading.map(labelled));
  limit = limits.upload_bytes;
  byId("file-choose").hidden = !limit;
  setText("file-limits", limit
    ? `Drop a network file or a recording anywhere on the page. The limits are ${bytes(limit)} and ${whole(limits.nodes)} nodes.`
    : "This server takes no files.");
}

/** @param {string} [id] */
export const canSendAgain = (id) => local?.id !== undefined && local.id === id;

/** @param {string} text "" for none */
function complain(text) {
  setText("file-error", text && `${text}.`); // it may begin with the name of the file
  byId("file-error").hidden = !text;
}

/**
 * Sends the latest file, with the options that the form has.
 * @returns {Promise<FileReading | undefined>} nothing if it is refused, which is shown
 */
export async function send() {
  if (!local) return undefined;
  const sent = local;
  const { file } = sent;
  if (limit && file.size > limit) {
    const [size, most] = sizesApart(file.size, limit);
    return void complain(`${file.name} has ${size}, and this server's limit is ${most}. Use a shorter file`);
  }
  // A folder, or a file that has changed since it was chosen, would fail as if the server were away.
  const content = await file.arrayBuffer().catch(() => undefined);
  if (!content) return void complain(`The browser cannot read ${file.name}. Choose a file again`);
  const options = /** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form)));
  // A proxy may hang up on a file that it finds too large, so this is not tried again.
  const answer = await api.upload(content, { ...options, name: file.name })
    .catch(() => ({ error: `${file.name} did not reach the server. Send it again, or a shorter file`, foreign: true }));
  if (sent !== local) return undefined; // the visitor has chosen another meanwhile
  if ("error" in answer) return void refuse(answer.foreign ? capitalised(answer.error) : answer.error, !answer.foreign);
  complain("");
  sent.id = answer.id;
  return answer;
}

/** @param {string} text @param {boolean} mendable whether other options may make the file usable */
export function refuse(text, mendable) {
  complain(text);
  if (mendable) Object.assign(byId("reading-details"), { hidden: false, open: true });
}

/** @param {FileReading | undefined} file the one in use */
export function show(file) {
  const rows = file?.reading ?? [];
  byId("file").hidden = !file;
  setText("file-name", file?.name ?? "");
  fill("reading", rows, () => rows.flatMap(([name, value]) => [element("dt", name), element("dd", value)]));
  fill("file-warnings", file?.warnings ?? [], () => (file?.warnings ?? []).map((warning) => element("li", sentence(warning))));
  byId("reading-details").hidden = file?.kind !== "network" || !canSendAgain(file.id);
  complain("");
}

/** Nothing is running, so no file is in use. */
export const hide = () => (byId("file").hidden = true);

/**
 * Says how a run on a recording's links compares with the recording.
 * @param {import("./types.js").Frame} frame
 */
export function showReplay({ replay }) {
  byId("replayed").hidden = !replay;
  if (!replay?.checked) setText("replayed", "This run shares only its links with the recording.");
  else setText("replayed", replay.matches ? "✓ Every round was as recorded." : "✗ This run differs from the recording.");
}

/** @param {() => void} chosen is called when there is a file to send, or other options for it */
export function connect(chosen) {
  const take = (/** @type {File | undefined} */ file) => {
    if (!file) return;
    local = { file };
    form.reset();
    byId("reading-details").removeAttribute("open");
    chosen();
  };
  byId("file-choose").addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    take(picker.files?.[0]);
    picker.value = "";
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    chosen();
  });
  const carriesFiles = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    byId("drop").hidden = false;
  });
  addEventListener("dragleave", (event) => {
    if (!event.relatedTarget) byId("drop").hidden = true;
  });
  addEventListener("drop", (event) => {
    if (!carriesFiles(event)) return;
    event.preventDefault();
    byId("drop").hidden = true;
    take(event.dataTransfer?.files[0]);
  });
}
