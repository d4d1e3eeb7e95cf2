// The page's host on Stipple's own site, where it can also open, remember and share analyses.

/** @import { Analysis, Data } from "../../js/page/analysis.js" */
/** @import { Page } from "../../js/page/host.js" */

import { Host } from "../../js/page/host.js";
import { rememberData, rememberSettings } from "./memory.js";
import { example, FIRST_EXAMPLE, firstAnalysis, hasLink, isSavedAnalysis, savedAnalysis } from "./opening.js";

const sharing = () =>
  import("./sharing.js").catch(() => {
    throw new Error("The connection is down, or Stipple has been updated. Reload the page: nothing is lost.");
  });

const THEME = "stipple:theme";

/** @param {(storage: Storage) => string | null | void} use A sandbox forbids even a look at it. */
function withStorage(use) {
  try {
    return use(localStorage) ?? null;
  } catch {
    return null;
  }
}

export class Site extends Host {
  /**
   * @param {Page} page
   * @param {boolean} embedded
   */
  constructor(page, embedded) {
    super(page);
    this.embedded = embedded;
  }

  /** @param {Promise<Analysis>} loading */
  async begin(loading) {
    this.start(document.body);
    this.setTheme(
      new URLSearchParams(location.search).get("theme") ?? withStorage((storage) => storage.getItem(THEME)),
    );
    addEventListener("hashchange", () => hasLink() && this.#openAddress(firstAnalysis(this.embedded)));
    if (!this.embedded) this.#takeDrops();
    const error = await this.#openAddress(loading);
    if (error && !this.embedded) {
      await this.open(firstAnalysis(false).catch(() => example(FIRST_EXAMPLE)));
      this.complain(error);
    }
  }

  /** @param {Promise<Analysis>} loading */
  async #openAddress(loading) {
    const error = await this.open(loading);
    // Left there, the link would undo later changes at the next reload.
    if (!this.embedded) history.replaceState(null, "", location.pathname);
    return error;
  }

  #takeDrops() {
    document.addEventListener("dragover", (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.add("dropping");
    });
    document.addEventListener("dragleave", () => document.body.classList.remove("dropping"));
    document.addEventListener("drop", (event) => {
      document.body.classList.remove("dropping");
      if (!event.dataTransfer?.files.length) return;
      event.preventDefault();
      this.openFiles([...event.dataTransfer.files]);
    });
  }

  /** @param {Analysis} analysis */
  show(analysis) {
    super.show(analysis);
    this.#remember();
  }

  /**
   * @param {Data} data
   * @param {File[]} files
   */
  dataChanged(data, files) {
    super.dataChanged(data, files);
    this.#remember();
  }

  /**
   * @param {string} view
   * @param {string} json
   */
  settingsChanged(view, json) {
    super.settingsChanged(view, json);
    if (!this.embedded) rememberSettings(this.analysis);
  }

  async #remember() {
    if (this.embedded) return;
    try {
      await rememberData(this.analysis);
      rememberSettings(this.analysis);
    } catch {
      this.complain(
        "The browser will not store these data, so a reload would lose them. To keep them, save the analysis from Share.",
      );
    }
  }

  /** @param {File[]} files */
  async openFiles(files) {
    const analyses = await Promise.all(files.map(isSavedAnalysis));
    if (!analyses.includes(true)) super.openFiles(files);
    else if (files.length === 1) await this.open(savedAnalysis(files[0]));
    else this.complain("A saved analysis holds its own data. Open it alone, without other files.");
  }

  /** @param {string} name */
  openExample(name) {
    this.open(example(name));
  }

  /** @param {boolean} dark */
  themeChosen(dark) {
    const theme = dark ? "dark" : "light";
    this.setTheme(theme);
    withStorage((storage) => storage.setItem(THEME, theme));
  }

  async link() {
    return (await sharing()).link(this.analysis);
  }

  async embedCode() {
    return (await sharing()).embedCode(this.analysis);
  }

  /** @param {[string, Record<string, unknown>][]} calls */
  async script(calls) {
    return (await sharing()).scriptOf(this.analysis, calls);
  }

  async saveAnalysis() {
    const { name, contents } = await (await sharing()).analysisFile(this.analysis);
    await this.download(name, contents);
  }

  /** @param {string} version */
  async saveReport(version) {
    const { name, contents } = await (await sharing()).reportFile(this.analysis, version);
    await this.download(name, contents);
  }
}
