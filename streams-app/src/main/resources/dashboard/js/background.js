import { json, pause } from './api.js';

const LEAST_REST = 1000;

/** An answer that may be slow, and so is fetched without holding up the map. */
export class Background {
  #path;
  #arrived;
  #wanted = null;
  #held = null;
  #busy = false;

  /** `arrived` is called with each new answer. */
  constructor(path, arrived) {
    this.#path = path;
    this.#arrived = arrived;
  }

  /**
   * The last answer, as { content, problem, parameters, wanted, current }. Another is fetched if
   * the parameters or the version have changed.
   */
  get(parameters, version) {
    const query = JSON.stringify(parameters);
    this.#wanted = { parameters, query, version };
    if (!this.#busy) this.#fetch();
    return { ...this.#held, wanted: parameters, current: this.#held?.query === query };
  }

  async #fetch() {
    this.#busy = true;
    while (
      this.#held?.query !== this.#wanted.query ||
      this.#held.version !== this.#wanted.version
    ) {
      const wanted = this.#wanted;
      const started = performance.now();
      const answer = await json(this.#path, wanted.parameters).then(
        (content) => ({ content }),
        (problem) => ({ problem: problem.message }),
      );
      this.#held = { ...wanted, ...answer };
      // The same question waits, so that the service spends at most a fifth of its time on it.
      const restUntil = performance.now() + Math.max(LEAST_REST, 4 * (performance.now() - started));
      this.#arrived();
      while (this.#wanted.query === wanted.query && performance.now() < restUntil) await pause(50);
    }
    this.#busy = false;
  }
}
