// Where the source is kept: in the browser's storage, and in links.

const KEY = "ssq-source";
const PREFIX = "#source=";

/** The tab's own storage comes first, so that two tabs keep their own sources. A browser may refuse either. */
const STORES = ["sessionStorage", "localStorage"];

export function recall() {
  for (const store of STORES) {
    try {
      const source = window[store].getItem(KEY);
      if (source !== null) return source;
    } catch {
      // The next store may have it.
    }
  }
  return null;
}

/** Keeps the source for the next visit, and returns whether it could. The address no longer carries another. */
export function keep(source) {
  if (location.hash) history.replaceState(null, "", location.pathname + location.search);
  const kept = STORES.filter((store) => {
    try {
      // If the new source is too long, an old one must not come back in its place.
      window[store].removeItem(KEY);
      window[store].setItem(KEY, source);
      return true;
    } catch {
      return false;
    }
  });
  return kept.length > 0;
}

/** Mail programs and Markdown end a link at a bracket or a last full stop, so the link has only letters and digits there. */
export function linkTo(source) {
  const escape = (sign) => `%${sign.charCodeAt(0).toString(16).toUpperCase()}`;
  const encoded = encodeURIComponent(source.toWellFormed?.() ?? source).replace(/[!'()*~]|[._-]$/g, escape);
  return new URL(PREFIX + encoded, location.href).href;
}

/** The source that the address carries, or null. It throws if the link is damaged. */
export function linked() {
  return location.hash.startsWith(PREFIX) ? decodeURIComponent(location.hash.slice(PREFIX.length)) : null;
}
