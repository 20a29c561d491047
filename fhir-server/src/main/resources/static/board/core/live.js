// Keeps a page's data current, and knows when it cannot.

/** The server sends a heartbeat every 5 s; two missed ones mean that the line is dead. */
const SILENCE_MS = 12_000;

/** A stream that ended is opened again at once, so a page is not called lost before this. */
const GRACE_MS = 2_500;

const RECONNECT_MS = 1_000;

/** Counts go stale by time alone, with no write to announce it. */
const LONGEST_GAP_MS = 30_000;

/** However busy the server, a page asks no oftener than this. */
const SHORTEST_GAP_MS = 1_000;

const RETRY_MS = 3_000;

/** Runs `load` when asked, never two at once, with a pause between. Many requests lead to one run. */
export class Refresher {
  #load;
  #timer;
  #running = false;
  #stopped = false;
  #wanted = false;
  #urgent = false;
  #finishedAt = -Infinity;
  #failed = false;
  gap = SHORTEST_GAP_MS;

  /** `load` resolves to whether it worked. */
  constructor(load) {
    this.#load = load;
  }

  /** Something changed on the server. */
  soon() {
    this.#wanted = true;
    this.#schedule();
  }

  /** The user is waiting. */
  now() {
    this.#urgent = true;
    this.soon();
  }

  stop() {
    this.#stopped = true;
    clearTimeout(this.#timer);
  }

  #schedule() {
    if (this.#running || this.#stopped) return;
    const idle = this.#failed ? RETRY_MS : LONGEST_GAP_MS;
    const pause = this.#urgent
      ? 0
      : this.#wanted
        ? Math.min(idle, Math.max(this.gap, SHORTEST_GAP_MS))
        : idle;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#run(), this.#finishedAt + pause - performance.now());
  }

  async #run() {
    this.#running = true;
    this.#wanted = this.#urgent = false;
    try {
      this.#failed = !(await this.#load());
    } finally {
      this.#running = false;
      this.#finishedAt = performance.now();
      this.#schedule();
    }
  }
}

/** The server's word that something changed. */
export class Changes {
  #onChange;
  #source;
  #retry;
  #trustedUntil = 0;

  constructor(onChange) {
    this.#onChange = onChange;
  }

  get lost() {
    return performance.now() > this.#trustedUntil;
  }

  open() {
    this.#trustedUntil = performance.now() + SILENCE_MS;
    this.#connect();
  }

  close() {
    clearTimeout(this.#retry);
    this.#source?.close();
  }

  #connect() {
    this.#retryIn(SILENCE_MS);
    this.#source?.close();
    this.#source = new EventSource("/live/changes");
    this.#source.addEventListener("heartbeat", () => this.#heard());
    this.#source.addEventListener("changed", () => {
      this.#heard();
      this.#onChange();
    });
    this.#source.addEventListener("error", () => {
      this.#source.close();
      this.#trustedUntil = Math.min(this.#trustedUntil, performance.now() + GRACE_MS);
      this.#retryIn(this.lost ? RETRY_MS : RECONNECT_MS);
      // A stream cannot say why it ended. A read can, if the session is over.
      this.#onChange();
    });
  }

  #heard() {
    this.#trustedUntil = performance.now() + SILENCE_MS;
    this.#retryIn(SILENCE_MS);
  }

  #retryIn(delay) {
    clearTimeout(this.#retry);
    this.#retry = setTimeout(() => this.#connect(), delay);
  }
}
