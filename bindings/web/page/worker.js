// The worker in which the engine computes. It takes the requests of `Runner`, and answers each with any number of
// messages and then `done` or `crash`.

import init, { Run } from "../target/glue/engine.js";

/** An instance never gives memory back, so one that has grown past this is not used for another run. */
const LARGE = 256 << 20;

let instance, run, resumeOnNewStack;
let hasResumed = false;
/** The promise of the innermost call on a new stack that has trapped. */
let trapped;
let panicMessage;

// engine/src/host.rs describes these methods.
globalThis.host = {
  send: (json) => postMessage(JSON.parse(json)),
  save(name, view) {
    const bytes = view.slice();
    postMessage({ kind: "file", name, bytes }, [bytes.buffer]);
  },
  panic: (message) => (panicMessage ??= message),
  resumed: () => (hasResumed = true),
  onNewStack(argument) {
    // The engine never suspends, so the call has ended by the time that it returns its promise.
    const promise = resumeOnNewStack(argument);
    if (!hasResumed) {
      const failure = promise.catch((error) => error);
      trapped ??= failure;
      throw new Error("a call on another stack has trapped");
    }
    hasResumed = false;
  },
};

const requests = {
  async start({ module }) {
    instance = await init({ module_or_path: module });
    // A browser without `promising` has only one call stack.
    resumeOnNewStack = WebAssembly.promising?.(instance.resume) ?? instance.resume;
  },
  run({ source, files, memory }) {
    run?.free();
    run = new Run(memory);
    files.forEach((bytes, name) => run.addFile(name, bytes));
    run.evaluate(source);
  },
  expand: ({ position, rows }) => run.expand(position, rows),
  save: ({ position, name }) => run.save(position, name),
};

/** Says in ssq's words why the instance has trapped. */
function explain(error) {
  if (error.name === "InternalError" || /call stack/i.test(error.message)) {
    return {
      message: "past the limit of this browser's stack for nested work",
      help: "the installed program goes deeper",
    };
  }
  // Rust ends without a panic only where an allocation has failed.
  if (!panicMessage && /unreachable|memory(?! access)|allocat/i.test(error.message)) {
    return { message: "this needs more memory than the browser grants", help: "the installed program can use more" };
  }
  return { message: `ssq has failed: ${panicMessage ?? error.message}`, help: "please report this, with the source" };
}

async function answer(request) {
  try {
    await requests[request.kind](request);
    postMessage({ kind: "done", isLarge: instance.memory.buffer.byteLength > LARGE });
  } catch (error) {
    postMessage({ kind: "crash", ...explain((await trapped) ?? error) });
  }
}

let previous = Promise.resolve();
onmessage = ({ data }) => (previous = previous.then(() => answer(data)));
