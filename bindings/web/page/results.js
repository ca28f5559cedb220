// The results of a run, in the order in which they came.
//
// Markup comes only from the library, which escapes users' strings. Everything else is put in as text.

import { byId, element, withCode } from "./dom.js";
import { download, sizeInWords } from "./files.js";

/** The extensions that `save` knows. */
const FORMATS = {
  tex: "LaTeX",
  m2: "Macaulay2",
  sing: "Singular",
  csv: "CSV",
  json: "JSON",
  txt: "Text",
  jsonl: "ssq",
};

/** Each click on "More rows" multiplies them by this. */
const GROWTH = 4;

/** A cell of at most this many characters does not wrap, so that the long ones beside it do. */
const SHORT_CELL = 24;

export class Results {
  #list = byId("results");
  /** The element of each value, by its position. */
  #values = [];
  /** The captions that wait for their statement to end. */
  #captions = [];
  #ask;
  #select;

  /** `ask` sends a request to the engine, and `select` shows a place in the editor. */
  constructor(ask, select) {
    this.#ask = ask;
    this.#select = select;
  }

  clear() {
    this.#values = [];
    this.#captions = [];
    this.#list.replaceChildren();
  }

  /** Takes away the controls that need the engine's values. */
  detach() {
    this.#list.querySelectorAll(".value button, .value select").forEach((control) => control.remove());
  }

  notice(text) {
    this.#list.append(element("p", { className: "notice" }, text));
  }

  /** A statement has ended, and what it has shown gets its source as a caption. */
  statement({ source }) {
    for (const caption of this.#captions.splice(0)) caption.textContent = source;
  }

  #addFigure(className, control, ...contents) {
    const caption = element("code");
    this.#captions.push(caption);
    this.#list.append(element("figure", { className }, element("figcaption", {}, caption, control), ...contents));
  }

  value(shown) {
    const { position } = shown;
    const options = Object.entries(FORMATS).map(([value, name]) => element("option", { value }, `${name} (.${value})`));
    const onchange = ({ target }) => {
      this.#ask({ kind: "save", position, name: `result.${target.value}` });
      target.value = "";
    };
    const title = element("option", { value: "", disabled: true, selected: true }, "Save as");
    const save = element("select", { className: "quiet", ariaLabel: "Save as", onchange }, title, ...options);
    const parts = { body: element("div", { className: "body" }), footer: element("p", { className: "note" }) };
    this.#values[position] = parts;
    this.#addFigure("value", save, parts.body, parts.footer);
    this.expanded(shown);
  }

  expanded({ position, rows, html, note }) {
    const { body, footer } = this.#values[position];
    const hadFocus = footer.contains(document.activeElement);
    body.innerHTML = html;
    for (const cell of body.querySelectorAll("td"))
      cell.classList.toggle("short", cell.textContent.length <= SHORT_CELL);
    const onclick = () => this.#ask({ kind: "expand", position, rows: rows * GROWTH });
    const label = note && html.startsWith("<table") ? "More rows" : "Show more";
    const more = (note || body.querySelector(".ssq-more")) && element("button", { onclick }, label);
    footer.replaceChildren(...[note && element("span", {}, note), more].filter(Boolean));
    if (hadFocus) (more || this.#list).focus({ preventScroll: true });
  }

  text({ text }) {
    const last = this.#list.lastElementChild;
    if (last?.className === "printed") last.append(text);
    else this.#list.append(element("pre", { className: "printed" }, text));
  }

  picture({ svg }) {
    const frame = element("div", { innerHTML: svg, role: "img", ariaLabel: "A picture made by draw" });
    const save = element("button", { className: "quiet", onclick: () => download("picture.svg", svg) }, "Save SVG");
    this.#addFigure("picture", save, frame);
  }

  file({ name, bytes }) {
    const again = element("button", { className: "link", onclick: () => download(name, bytes) }, name);
    this.#list.append(element("p", { className: "notice" }, "Saved ", again, ` (${sizeInWords(bytes)})`));
  }

  /** An error or a warning. */
  problem({ kind, message, help, place }) {
    const line = place && `line ${place.line}`;
    const where = place?.file
      ? `${place.file}, ${line}`
      : place && element("button", { className: "link", onclick: () => this.#select(place) }, line);
    const box = element(
      "div",
      { className: `problem ${kind}`, role: kind === "error" ? "alert" : "note" },
      element("p", {}, element("b", {}, `${kind}: `), ...withCode(message)),
      where && element("p", { className: "place" }, where, element("code", {}, place.text.slice(0, 600))),
      help && element("p", {}, element("b", {}, "help: "), ...withCode(help)),
    );
    this.#list.append(box);
    if (kind === "error") box.scrollIntoView({ block: "nearest" });
  }
}
