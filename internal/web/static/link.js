// The settings of a run as a URL. A script goes after the #, which no server or proxy has to accept.

/** @param {Record<string, string>} values @returns {string} a URL relative to the page */
export function linkTo({ script, ...rest }) {
  return `?${new URLSearchParams(rest)}${script ? `#${new URLSearchParams({ script })}` : ""}`;
}

/** @param {{search: string, hash: string}} url @returns {Record<string, string>} */
export function readLink({ search, hash }) {
  const script = new URLSearchParams(hash.slice(1)).get("script");
  return { ...Object.fromEntries(new URLSearchParams(search)), ...(script && { script }) };
}
