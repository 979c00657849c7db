// Everything reaches the page as text, never as markup.

/** @param {string} id @returns {HTMLElement} */
export function byId(id) {
  const found = document.getElementById(id);
  if (!found) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * Leaves text that has not changed alone, so that it can be selected.
 * @param {string} id @param {string} text
 */
export function setText(id, text) {
  const target = byId(id);
  if (target.textContent !== text) target.textContent = text;
}

/** @param {string} tag @param {...(string | Node)} children */
export function element(tag, ...children) {
  const made = document.createElement(tag);
  made.append(...children);
  return made;
}

/** @type {Map<string, string>} */
const keys = new Map();

/**
 * Rebuilds the children of an element if what they are made from has changed.
 * @param {string} id @param {unknown} source @param {() => (string | Node)[]} build
 */
export function fill(id, source, build) {
  const key = JSON.stringify(source);
  if (keys.get(id) !== key) byId(id).replaceChildren(...build());
  keys.set(id, key);
}

/** Canvases get at least this many pixels for each of CSS. It is raised while a picture is saved. */
export const resolution = { least: 0 };

/**
 * Clears a canvas at the resolution of the screen.
 * @param {string} id
 * @returns {{pen: CanvasRenderingContext2D, width: number, height: number}} in CSS pixels
 */
export function clearCanvas(id) {
  const canvas = /** @type {HTMLCanvasElement} */ (byId(id));
  const { clientWidth: width, clientHeight: height } = canvas;
  const scale = Math.max(Math.min(devicePixelRatio, 2), resolution.least);
  const [columns, rows] = [Math.round(width * scale), Math.round(height * scale)];
  if (canvas.width !== columns || canvas.height !== rows) Object.assign(canvas, { width: columns, height: rows });
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.setTransform(scale, 0, 0, scale, 0, 0);
  pen.clearRect(0, 0, width, height);
  Object.assign(pen, { textAlign: "center", textBaseline: "middle", globalAlpha: 1, lineJoin: "round" });
  return { pen, width, height };
}

const FAMILY = getComputedStyle(document.body).fontFamily;

/** @param {number} pixels @param {number} [weight] */
export const font = (pixels, weight = 400) => `${weight} ${Math.round(pixels)}px ${FAMILY}`;

/** @returns {Storage | undefined} nothing if the visitor has forbidden it */
export function storage() {
  try {
    return localStorage;
  } catch {
    return undefined;
  }
}

/**
 * Has the browser save a file.
 * @param {string} href @param {string} [name]
 */
export const save = (href, name = "") => Object.assign(element("a"), { href, download: name }).click();

/** @param {Blob} content @param {string} name */
export function saveBlob(content, name) {
  const href = URL.createObjectURL(content);
  save(href, name);
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
