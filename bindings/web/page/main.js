// Joins the parts of the page: the editor's source goes to the runner, and the engine's messages to the results.

import { byId, element } from "./dom.js";
import * as draft from "./draft.js";
import { Editor } from "./editor.js";
import { accept, download, files, store } from "./files.js";
import { openHelp } from "./help.js";
import * as language from "./language.js";
import { Results } from "./results.js";
import { Runner } from "./runner.js";
import * as status from "./status.js";
import welcome from "./welcome.ssq";

const examples = { first_steps: welcome, ...EXAMPLES };
const results = new Results(ask, (place) => editor.select(place));
const editor = new Editor(draft.recall() ?? welcome, () => {
  if (!draft.keep(editor.source)) status.say("This browser will not keep the source");
});

/** It is null until the engine has loaded. */
let runner = null;
/** Whether a run was asked for before that. */
let isWaiting = false;
/** The source of the last run, and the errors and warnings that have a place in it. */
let lastRun;
let hasFailed;

function begin() {
  hasFailed = false;
  status.begin();
}

function run() {
  isWaiting = !runner;
  if (isWaiting) return;
  lastRun = { source: editor.source, problems: [] };
  editor.mark([]);
  results.clear();
  begin();
  runner.run(lastRun.source, files);
}

function ask(request) {
  if (!runner.isBusy) begin();
  runner.ask(request);
}

function end(outcome) {
  status.end(outcome);
  if (editor.source === lastRun.source) editor.mark(lastRun.problems);
}

function stop() {
  if (!runner?.isBusy) return;
  runner.stop();
  results.detach();
  end("Stopped after");
}

function report(problem) {
  hasFailed ||= problem.kind === "error";
  results.problem(problem);
  if (problem.place && !problem.place.file) lastRun.problems.push(problem);
}

const handlers = {
  value: (message) => results.value(message),
  expanded: (message) => results.expanded(message),
  statement: (message) => results.statement(message),
  text: (message) => results.text(message),
  picture: (message) => results.picture(message),
  progress: status.advance,
  warning: report,
  error: report,
  file(message) {
    store(message.name, message.bytes);
    download(message.name, message.bytes);
    results.file(message);
  },
  done: () => end(hasFailed ? "Failed after" : "Done in"),
  crash(message) {
    results.detach();
    report({ ...message, kind: "error" });
    end("Failed after");
  },
};

/** Shows the source that the address carries, if it has one. What a stranger wrote runs only when the reader says so. */
function followLink() {
  let source;
  try {
    source = draft.linked();
  } catch {
    results.problem({ kind: "error", message: "this link is damaged, so its source cannot be shown" });
    return true;
  }
  if (source === null) return false;
  isWaiting = false;
  stop();
  const address = location.href;
  editor.source = source;
  history.replaceState(null, "", address);
  results.clear();
  results.notice("This source came with the link. Press Run to see its results.");
  return true;
}

async function share() {
  const link = draft.linkTo(editor.source);
  history.replaceState(null, "", link);
  try {
    await navigator.clipboard.writeText(link);
    status.say("The link is copied");
  } catch {
    status.say("The link is in the address bar");
  }
}

function onKey(event) {
  if (byId("help").open) return;
  if (event.key === "Enter" && event.shiftKey) {
    event.preventDefault();
    event.stopPropagation();
    run();
  } else if (event.key === "Escape" && !document.querySelector(".cm-tooltip-autocomplete")) {
    stop();
  }
}

for (const value of Object.keys(examples)) {
  const title = value[0].toUpperCase() + value.slice(1).replaceAll("_", " ");
  byId("examples").append(element("option", { value }, title));
}
byId("examples").onchange = ({ target }) => {
  editor.source = examples[target.value];
  run();
};
byId("editor").oninput = () => (byId("examples").value = "");
byId("run").onclick = () => {
  run();
  // On a narrow screen the results lie below the editor.
  byId("output").scrollIntoView({ block: "nearest", behavior: "smooth" });
};
byId("stop").onclick = stop;
byId("share").onclick = share;
byId("open-help").onclick = () => openHelp();
addEventListener("keydown", onKey, { capture: true });
addEventListener("hashchange", followLink);
accept(status.say);

if (!followLink()) {
  // A source from an earlier visit may be the very one that took too long.
  if (editor.source === welcome) run();
  else results.notice("Your source is as you left it. Press Run to see its results.");
}

status.say("Loading");
try {
  runner = new Runner(await language.load(), (message) => handlers[message.kind](message));
  editor.color();
  status.say("Ready");
  if (isWaiting) run();
} catch (error) {
  status.say("Failed to load");
  results.problem({ kind: "error", message: `ssq cannot start in this browser: ${error.message}` });
}
