// The files that `load` can read: those that the user has added, and those that `save` has written. They last as long
// as the page does.

import { byId, element } from "./dom.js";

/** Each run gets a copy of every file, which has to fit in its memory. */
const MOST_BYTES = 256 << 20;

/** The bytes of each file, by its name. */
export const files = new Map();

export function sizeInWords({ length }) {
  if (length < 1024) return `${length} bytes`;
  return length < 1 << 20 ? `${Math.round(length / 1024)} KiB` : `${(length / (1 << 20)).toFixed(1)} MiB`;
}

function list() {
  const item = (name) => {
    const onclick = () => {
      files.delete(name);
      list();
      byId("choose").focus();
    };
    return element(
      "li",
      {},
      name,
      element("button", { className: "quiet", ariaLabel: `Remove ${name}`, onclick }, "×"),
    );
  };
  byId("files").replaceChildren(...[...files.keys()].map(item));
}

export function store(name, bytes) {
  files.set(name, bytes);
  list();
}

export function download(name, bytes) {
  const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  element("a", { href, download: name.split(/[/\\]/).pop() }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Accepts files that are dropped or chosen, and tells of each in a sentence. */
export function accept(tell) {
  async function add(file) {
    try {
      if (file.size > MOST_BYTES) throw new Error(`it has more than ${MOST_BYTES >> 20} MiB`);
      store(file.name, new Uint8Array(await file.arrayBuffer()));
      const quoted = JSON.stringify(file.name);
      tell(`${file.name.endsWith(".ssq") ? `import ${quoted}` : `load(${quoted})`} reads the file`);
    } catch (error) {
      tell(`Cannot read ${file.name}: ${error.message}`);
    }
  }
  byId("choose").onclick = () => byId("chooser").click();
  byId("chooser").onchange = ({ target }) => {
    [...target.files].forEach(add);
    target.value = "";
  };
  // These come before the editor's own handlers, which would paste the file's text.
  for (const type of ["dragover", "dragleave", "drop"]) {
    const handle = (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      event.stopPropagation();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") [...event.dataTransfer.files].forEach(add);
    };
    addEventListener(type, handle, { capture: true });
  }
}
