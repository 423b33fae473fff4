/** The card's element. It decides when to draw, and its parts decide what. */

import { h, render } from "./dom.js";
import { configForm, stubConfig } from "./editor.js";
import { readConfig } from "./model/config.js";
import { explain } from "./model/explain.js";
import { Feed } from "./model/feed.js";
import { entityName } from "./model/lines.js";
import { Wall } from "./model/wall.js";
import { Displays } from "./parts/displays.js";
import { header } from "./parts/header.js";
import { Menu } from "./parts/menu.js";
import { presets, saveLook } from "./parts/presets.js";
import { problem } from "./parts/problem.js";
import { Processors } from "./parts/processors.js";
import { alert } from "./parts/widgets.js";
import { Shield } from "./shield.js";
import { translator } from "./strings/index.js";
import { STYLES } from "./styles/index.js";

/** @import { Config, Context, Dialog, Hass } from "./types.js" */

export class WallCard extends HTMLElement {
  static getConfigForm = configForm;
  static getStubConfig = stubConfig;

  #root = this.attachShadow({ mode: "open" });
  #shield = new Shield(this.#root);
  #feed = new Feed(() => this.#redraw());
  #parts = newParts();
  /** @type {Hass | undefined} */
  #hass;
  /** @type {Config | undefined} */
  #config;
  /** @type {Dialog | null} */
  #dialog = null;
  #drawDue = false;

  /** @param {Record<string, unknown>} options */
  setConfig(options) {
    const config = readConfig(options);
    if (config.entity !== this.#config?.entity) {
      this.#feed.close();
      this.#parts = newParts();
      this.#dialog = null;
    }
    this.#config = config;
    this.#follow();
    this.#redraw();
  }

  /** Home Assistant sets this on every change of anything. */
  set hass(/** @type {Hass} */ hass) {
    const old = this.#hass;
    this.#hass = hass;
    this.#follow();
    if (
      old?.language !== hass.language ||
      old.user !== hass.user ||
      old.formatEntityState !== hass.formatEntityState ||
      this.#feed.entityIds.some((id) => old.states[id] !== hass.states[id])
    ) {
      this.#redraw();
    }
  }

  connectedCallback() {
    this.#follow();
  }

  disconnectedCallback() {
    this.#feed.close();
    this.#dialog = null;
    this.#redraw();
  }

  getCardSize() {
    return 10;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 9, rows: "auto" };
  }

  #follow() {
    if (this.isConnected && this.#hass && this.#config) {
      this.#feed.follow(this.#hass, this.#config.entity);
    }
  }

  #redraw() {
    if (this.#drawDue) return;
    this.#drawDue = true;
    queueMicrotask(() => {
      this.#drawDue = false;
      if (!this.#hass || !this.#config) return;
      const content = this.#view(this.#hass, this.#config);
      render(this.#root, [h("style", {}, STYLES), h("ha-card", {}, content)]);
      this.#shield.check();
    });
  }

  /**
   * @param {Hass} hass
   * @param {Config} config
   */
  #view(hass, config) {
    const t = translator(hass.language);
    const { description, details, refused } = this.#feed;
    if (refused || description === null) {
      const name = config.name || entityName(hass, config.entity);
      const why = refused
        ? t("not_a_wall", { entity: config.entity })
        : t("not_loaded", { entity: name });
      return [alert("warning", why)];
    }
    if (!description) return [h("div", { class: "loading", "aria-busy": true })];

    const wall = new Wall(hass, description, details, config.name);
    /** @type {Context} */
    const context = {
      wall,
      t,
      fade: config.fade,
      run: (work) => this.#run(hass, work),
      redraw: () => this.#redraw(),
      show: (dialog) => {
        this.#dialog = dialog;
        this.#redraw();
      },
    };
    const { stage, controls } = this.#parts[description.kind].view(context);
    const offersPresets = controls && !config.hide_presets;
    return [
      header(context, this.#parts.menu.view(context)),
      problem(context),
      h(
        "div",
        { class: "body" },
        h("div", { class: "column" }, stage, offersPresets && presets(context)),
        controls &&
          h(
            "div",
            { class: "column" },
            h("div", { class: "column" }, controls),
            offersPresets && saveLook(context),
          ),
      ),
      this.#dialog?.view(context),
    ];
  }

  /**
   * @param {Hass} hass
   * @param {() => Promise<unknown>} work
   */
  async #run(hass, work) {
    try {
      await work();
      return true;
    } catch (error) {
      const detail = {
        message: await explain(hass, error),
        // The newest takes the place of the last, or they would cover the card.
        id: "video-wall",
        duration: 10_000,
        dismissable: true,
      };
      this.dispatchEvent(
        new CustomEvent("hass-notification", { detail, bubbles: true, composed: true }),
      );
      return false;
    }
  }
}

/** The parts that remember something between two drawings. */
function newParts() {
  return { menu: new Menu(), processors: new Processors(), displays: new Displays() };
}
