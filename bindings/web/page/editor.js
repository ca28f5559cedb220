// The editor: CodeMirror, with colours, completion and help from ssq's own lexer and table of functions.

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { setDiagnostics } from "@codemirror/lint";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";

import { byId } from "./dom.js";
import { describe, openHelp } from "./help.js";
import { classify, functions } from "./language.js";

/** A longer text is pasted data, and is left without colours so that typing stays quick. */
const LONGEST_COLORED = 200_000;

const KEYWORDS = ["use", "import", "if", "then", "else", "for", "in", "and", "or", "not", "true", "false"];

const languageLoaded = StateEffect.define();

function analyse(doc) {
  const all = doc.length > LONGEST_COLORED ? [] : classify(doc.toString());
  const marks = all.map(({ from, to, kind }) => Decoration.mark({ class: `token-${kind}` }).range(from, to));
  return { all, colors: Decoration.set(marks) };
}

/** The stretches of the text that have a class, and their colours. */
const tokens = StateField.define({
  create: (state) => analyse(state.doc),
  update: (old, change) =>
    change.docChanged || change.effects.some((effect) => effect.is(languageLoaded)) ? analyse(change.newDoc) : old,
  provide: (field) => EditorView.decorations.from(field, ({ colors }) => colors),
});

function tokenAt(state, position, kinds) {
  const holds = ({ from, to, kind }) => from <= position && position <= to && kinds.includes(kind);
  return state.field(tokens).all.find(holds);
}

function complete({ state, pos, explicit }) {
  // Digits before a name are a factor, as in `2answer`.
  const typed = state.sliceDoc(state.doc.lineAt(pos).from, pos).match(/[\p{L}_][\p{L}\d_]*$/u)?.[0] ?? "";
  const from = pos - typed.length;
  const others = state.field(tokens).all.filter((token) => token.kind === "name" && token.from !== from);
  const names = new Set([...functions.keys(), ...KEYWORDS, ...others.map(({ word }) => word)]);
  // Enter accepts a completion, so after a whole name or a short one the list opens only when it is asked for.
  const isUnwanted = !explicit && (typed.length < 3 || names.has(typed));
  if (isUnwanted || tokenAt(state, pos, ["comment", "string"])) return null;
  const option = (label) => {
    const entry = functions.get(label);
    return { label, detail: entry?.signature.slice(label.length), info: entry && (() => describe(entry)) };
  };
  return { from, options: [...names].filter((name) => name.startsWith(typed)).map(option) };
}

function helpOnHover(view, position) {
  const token = tokenAt(view.state, position, ["function"]);
  return token
    ? { pos: token.from, end: token.to, create: () => ({ dom: describe(functions.get(token.word)) }) }
    : null;
}

const functionAtCursor = (state) => tokenAt(state, state.selection.main.head, ["function"])?.word;

export class Editor {
  #view;

  /** `onEdit` is called after each change of the text. */
  constructor(source, onEdit) {
    const usualHint = [...byId("hint").childNodes];
    const follow = ({ state, docChanged }) => {
      const entry = functions.get(functionAtCursor(state));
      byId("hint").replaceChildren(...(entry ? [describe(entry)] : usualHint));
      if (docChanged) onEdit();
    };
    this.#view = new EditorView({
      doc: source,
      parent: byId("editor"),
      extensions: [
        tokens,
        history(),
        lineNumbers(),
        autocompletion({ override: [complete], icons: false }),
        hoverTooltip(helpOnHover, { hideOnChange: true }),
        // Tab does not indent, so it still leads out of the editor.
        keymap.of([
          { key: "Tab", run: acceptCompletion },
          { key: "F1", run: ({ state }) => (openHelp(functionAtCursor(state)), true) },
          ...defaultKeymap,
          ...historyKeymap,
        ]),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ "aria-label": "Source" }),
        EditorView.updateListener.of(follow),
        // The marks of a run no longer hold once the text has changed.
        EditorState.transactionExtender.of((change) =>
          change.docChanged ? setDiagnostics(change.startState, []) : null,
        ),
      ],
    });
  }

  get source() {
    return this.#view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  set source(insert) {
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    this.#view.dispatch({
      changes,
      selection: { anchor: 0 },
      scrollIntoView: true,
      annotations: isolateHistory.of("full"),
    });
  }

  /** To be called once the language has loaded. */
  color() {
    this.#view.dispatch({ effects: languageLoaded.of(null) });
  }

  /** Underlines these errors and warnings, in place of any others. */
  mark(problems) {
    const diagnostics = problems.map(({ kind, message, place }) => ({
      ...this.#range(place),
      severity: kind,
      message,
    }));
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  select(place) {
    const { from, to } = this.#range(place);
    this.#view.dispatch({ selection: { anchor: from, head: to }, scrollIntoView: true });
    this.#view.focus();
  }

  /** ssq counts columns in characters, and the editor in UTF-16 units. The text may have become shorter since. */
  #range({ line, column, text }) {
    const { doc } = this.#view.state;
    const row = doc.line(Math.min(line, doc.lines));
    const from = row.from + [...row.text].slice(0, column - 1).join("").length;
    return { from, to: Math.min(from + text.length, doc.length) };
  }
}
