// Small helpers for the document.

export const byId = (id) => document.getElementById(id);

/** A new element. Children that are strings become text, never markup, and those that are empty are left out. */
export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}

/** The parts of a sentence, with what stands between two backticks as code. */
export function withCode(text) {
  return text.split(/`([^`]+)`/).map((part, position) => (position % 2 ? element("code", {}, part) : part));
}
