// The page's end of the worker. Nothing can interrupt a worker that computes, so stopping ends it, and the next run
// starts another from the module that is compiled already.

/** The memory limit in bytes: 1 GiB, or a quarter of a small device's memory. */
const MEMORY = Math.min(1, (navigator.deviceMemory ?? 4) / 4) * 2 ** 30;

export class Runner {
  #module;
  #listener;
  #worker = null;
  /** The number of requests that the worker has not yet answered in full. */
  #unanswered = 0;
  #isLarge = false;

  /** `listener` gets the engine's messages, then `done` once the worker is idle, or `crash` if it is lost. */
  constructor(module, listener) {
    this.#module = module;
    this.#listener = listener;
  }

  get isBusy() {
    return this.#unanswered > 0;
  }

  /** Ends the work in hand, and runs the source in a new session. `files` maps names to bytes. */
  run(source, files) {
    if (this.isBusy || this.#isLarge) this.stop();
    if (!this.#worker) this.#start();
    this.ask({ kind: "run", source, files, memory: MEMORY });
  }

  /** Sends a request about the last run, which must not have been stopped. */
  ask(request) {
    this.#unanswered += 1;
    this.#worker.postMessage(request);
  }

  /** Ends the worker, and with it the values of the last run. */
  stop() {
    this.#worker?.terminate();
    this.#worker = null;
    this.#unanswered = 0;
    this.#isLarge = false;
  }

  #start() {
    const worker = new Worker(new URL(WORKER, import.meta.url), { type: "module" });
    // What an ended worker has sent may still arrive.
    const receive = (message) => worker === this.#worker && this.#receive(message);
    worker.onmessage = ({ data }) => receive(data);
    worker.onerror = ({ message }) => {
      receive({ kind: "crash", message: `the engine has ended: ${message ?? "it could not be loaded"}` });
    };
    this.#worker = worker;
    this.ask({ kind: "start", module: this.#module });
  }

  #receive(message) {
    if (message.kind === "crash") this.stop();
    if (message.kind === "done") {
      this.#unanswered -= 1;
      this.#isLarge = message.isLarge;
      if (this.isBusy) return;
    }
    this.#listener(message);
  }
}
