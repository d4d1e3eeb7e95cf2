// One build of the engine in one worker, which is asked one thing at a time.

/** @import { Progress } from "../types.js" */
/** @import { Build } from "./builds.js" */
/** @import { Thread } from "./spawn.js" */

import { load } from "./builds.js";
import { crash, failure } from "./failure.js";
import { spawn } from "./spawn.js";

/** A pool whose threads fail to start says nothing, so it gets this many milliseconds. */
const POOL_TIMEOUT = 6000;

export class Engine {
  alive = true;
  threads = 1;
  #name = `stipple-${Math.random().toString(36).slice(2)}`;
  /** @type {Thread | undefined} */
  #thread;
  /** @type {BroadcastChannel | undefined} */
  #alarm;
  /** @type {{ resolve(value: any): void, reject(error: Error): void, onProgress?(progress: Progress): void } | undefined} */
  #waiting;

  /**
   * @param {Build} build
   * @param {number} threads
   */
  static async start(build, threads) {
    const engine = new Engine();
    try {
      await engine.#start(build, threads);
      return engine;
    } catch (error) {
      engine.stop("it did not start");
      const cause = error instanceof Error ? error.message : error;
      throw failure(
        "ENGINE_FAILED",
        `The engine could not start: ${cause} Check the connection, and that the browser is up to date.`,
      );
    }
  }

  /**
   * @param {Build} build
   * @param {number} threads
   */
  async #start(build, threads) {
    const spawning = spawn(
      (message) => this.#receive(message),
      (cause) => this.stop(cause),
    );
    const [files] = await Promise.all([
      load(build),
      this.#answer(),
      spawning.then((thread) => (this.#thread = thread)),
    ]);
    this.threads = threads;
    /** @type {ReturnType<typeof setTimeout> | undefined} */
    let timer;
    if (threads > 1) {
      timer = setTimeout(() => this.stop("its threads did not answer"), POOL_TIMEOUT);
      this.#alarm = new BroadcastChannel(this.#name);
      this.#alarm.onmessage = ({ data }) => this.stop(data);
    }
    const { locked } = await this.ask({ ...files, threads, name: this.#name }).finally(() =>
      clearTimeout(timer),
    );
    if (locked) navigator.locks.request(this.#name, () => this.stop("its worker was ended")).catch(() => {});
  }

  /**
   * @param {unknown} message
   * @param {ArrayBuffer[]} [buffers] Moved, not copied.
   * @param {(progress: Progress) => void} [onProgress]
   */
  async ask(message, buffers = [], onProgress) {
    if (!this.alive || !this.#thread) throw crash("its worker was ended");
    this.#thread.post(message, buffers);
    this.#thread.setBusy(true);
    return this.#answer(onProgress).finally(() => this.#thread?.setBusy(false));
  }

  /**
   * Ends the worker, and with it the job that it is running.
   * @param {string} cause
   */
  stop(cause) {
    this.alive = false;
    this.#thread?.stop();
    this.#alarm?.close();
    this.#waiting?.reject(crash(cause));
    this.#thread = this.#waiting = undefined;
  }

  /**
   * @param {(progress: Progress) => void} [onProgress]
   * @returns {Promise<any>}
   */
  #answer(onProgress) {
    return new Promise((resolve, reject) => (this.#waiting = { resolve, reject, onProgress }));
  }

  /** @param {any} message */
  #receive(message) {
    if (message.progress) this.#waiting?.onProgress?.(message.progress);
    else if (message.crash) this.stop(message.crash);
    else if (message.Err)
      this.#waiting?.reject(failure(message.Err.code, message.Err.message, message.inputs));
    else this.#waiting?.resolve(message.Ok);
  }
}
