// The documentation of functions: one at a time beside the editor, and all of them in a dialog.

import { byId, element, withCode } from "./dom.js";
import { functions } from "./language.js";

/** The signature, description and example of a function. */
export function describe({ signature, doc, example, result }) {
  return element(
    "div",
    { className: "entry" },
    element("code", { className: "signature" }, signature),
    element("p", {}, ...withCode(doc)),
    element("code", { className: "example" }, example, result && element("span", {}, ` → ${result}`)),
  );
}

/** Lists the functions whose documentation has all the words in the search field, those named so first. */
function search() {
  const words = byId("search").value.toLowerCase().match(/\S+/g) ?? [];
  const rank = ({ name }) => (name === words[0] ? 0 : name.includes(words[0]) ? 1 : 2);
  const matches = (entry) => words.every((word) => `${entry.signature} ${entry.doc}`.toLowerCase().includes(word));
  const found = [...functions.values()].filter(matches);
  const withTopic = (entry, position) =>
    entry.topic === found[position - 1]?.topic ? describe(entry) : [element("h3", {}, entry.topic), describe(entry)];
  const shown = words.length ? found.sort((a, b) => rank(a) - rank(b)).map(describe) : found.flatMap(withTopic);
  byId("about").hidden = words.length > 0;
  byId("functions").replaceChildren(...(shown.length ? shown : ["No function matches."]));
  byId("help-text").scrollTop = 0;
}

export function openHelp(words = "") {
  byId("search").value = words;
  byId("help").showModal();
  search();
}

byId("search").oninput = search;
byId("search").onkeydown = (event) => {
  // Enter would submit the form, which closes the dialog, and Escape would only clear the field.
  if (event.key === "Enter") event.preventDefault();
  if (event.key === "Escape") byId("help").close();
};
byId("help").onclick = ({ target }) => target === byId("help") && target.close();
