// What fills the tabs. Each run gets new panels, and only the open one is painted.
import { ActorsPanel } from "./actors.js";
import { Editor } from "./editor.js";
import { LeaderPanel } from "./leader.js";
import { ScriptPanel } from "./script.js";
import { TreePanel } from "./tree.js";

/**
 * What a panel may know and do beyond its tab.
 * @typedef {object} Host
 * @property {import("./types.js").Run} run
 * @property {import("./types.js").Settings} asked the settings that gave the run
 * @property {import("./live.js").Live} live the round that is under way
 * @property {number | null} selected the chosen node
 * @property {(node: number | null) => void} select chooses a node
 * @property {(nodes: Iterable<number> | null) => void} mark rings nodes in the network, until another tab is opened
 * @property {() => void} show paints the latest frame again, soon
 */
/**
 * @typedef {object} Panel
 * @property {(frame: import("./types.js").Frame, now: number) => void} show paints a frame in which the nodes exist.
 *   It is called again when the size, the theme or the chosen node changes.
 * @property {Record<string, string>} [query] what the stream is asked for while the tab is open
 * @property {boolean} [numbersNodes] whether the network shows the nodes' numbers while the tab is open
 * @property {() => void} [close] is called when the run leaves the screen
 */

/** @type {Record<string, new (host: Host) => Panel>} by the name of the tab */
export const PANELS = {
  leader: LeaderPanel,
  actors: ActorsPanel,
  tree: TreePanel,
  links: Editor,
  script: ScriptPanel,
};
