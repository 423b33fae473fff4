/** The card's element. It decides when to draw, and its parts decide what. */

import { focusedName, focusNamed, h, render } from "./dom.js";
import { configForm, stubConfig } from "./editor.js";
import { readConfig } from "./model/config.js";
import { explain } from "./model/explain.js";
import { entityName } from "./model/lines.js";
import { Wall } from "./model/wall.js";
import { header } from "./parts/header.js";
import { lostSetup } from "./parts/lost-setup.js";
import { presetButtons, presets } from "./parts/presets.js";
import { problem } from "./parts/problem.js";
import { alert } from "./parts/widgets.js";
import { Session } from "./session.js";
import { Shield } from "./shield.js";
import { translator } from "./strings/index.js";
import { STYLES } from "./styles/index.js";

/** @import { Config, Context, Hass } from "./types.js" */

export class WallCard extends HTMLElement {
  static getConfigForm = configForm;
  static getStubConfig = stubConfig;

  #root = this.attachShadow({ mode: "open" });
  #shield = new Shield(this.#root);
  /** @type {Session | undefined} */
  #session;
  /** @type {Hass | undefined} */
  #hass;
  /** @type {Config | undefined} */
  #config;
  #drawDue = false;

  /** @param {Record<string, unknown>} options */
  setConfig(options) {
    const old = this.#config;
    this.#config = readConfig(options);
    if (this.isConnected && this.#config.entity !== old?.entity) {
      this.disconnectedCallback();
      this.connectedCallback();
    }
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
      this.#session?.feed.entityIds.some((id) => old.states[id] !== hass.states[id])
    ) {
      this.#redraw();
    }
  }

  connectedCallback() {
    if (!this.#config) return;
    const draw = () => {
      this.#follow();
      this.#redraw();
    };
    this.#session = Session.resume(this.#config.entity, this.#session, draw);
    draw();
  }

  disconnectedCallback() {
    this.#session?.suspend();
    // A dialog that has been off the page is no longer modal, so it is made afresh.
    render(this.#root, []);
  }

  getCardSize() {
    return 10;
  }

  getGridOptions() {
    return { columns: 12, min_columns: 9, rows: "auto" };
  }

  #follow() {
    if (this.isConnected && this.#hass && this.#config) {
      this.#session?.feed.follow(this.#hass, this.#config.entity);
    }
  }

  #redraw() {
    if (this.#drawDue) return;
    this.#drawDue = true;
    queueMicrotask(() => {
      this.#drawDue = false;
      const session = this.#session;
      if (!this.isConnected || !session || !this.#hass || !this.#config) return;
      const content = this.#view(session, this.#hass, this.#config);
      render(this.#root, [h("style", {}, STYLES), h("ha-card", {}, content)]);
      this.#shield.check();
      if (!session.dialog && session.opener !== undefined) {
        focusNamed(this.#root, session.opener);
        session.opener = undefined;
      }
    });
  }

  /**
   * @param {Session} session
   * @param {Hass} hass
   * @param {Config} config
   */
  #view(session, hass, config) {
    const { feed, parts, progress } = session;
    const t = translator(hass.language);
    const { description, details, refused } = feed;
    if (refused || description === null) {
      const name = config.name || entityName(hass, config.entity);
      const why = refused
        ? t("not_a_wall", { entity: config.entity })
        : t("not_loaded", { entity: name });
      return [alert("warning", why)];
    }
    if (!description) return [h("div", { class: "loading", "aria-busy": true })];

    const wall = new Wall(hass, description, details, config.name);
    const redraw = () => {
      session.notePage();
      session.redraw();
    };
    /** @type {Context} */
    const context = {
      wall,
      t,
      fade: config.fade,
      isWorking: progress.isShown,
      track: (work) => progress.track(work),
      run: (work) => run(hass, () => progress.track(work)),
      redraw,
      show: (dialog) => {
        if (dialog) session.opener ??= focusedName(this.#root);
        session.dialog = dialog;
        redraw();
      },
    };
    const {
      stage,
      controls,
      emergency,
      tapped = [],
    } = parts[description.kind].view(context);
    const offersPresets = controls && !config.hide_presets;
    return [
      header(context, emergency, parts.menu.view(context)),
      problem(context),
      lostSetup(context),
      h(
        "div",
        { class: "body" },
        h("div", { class: "column" }, stage, offersPresets && presets(context)),
        controls &&
          h(
            "div",
            { class: "column" },
            h("div", { class: "column" }, controls),
            offersPresets && presetButtons(context, tapped),
          ),
      ),
      session.dialog?.view(context),
    ];
  }
}

/**
 * @param {Hass} hass
 * @param {() => Promise<unknown>} work
 */
async function run(hass, work) {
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
    // Not from the card, which may have been replaced in the meantime.
    document
      .querySelector("home-assistant")
      ?.dispatchEvent(new CustomEvent("hass-notification", { detail }));
    return false;
  }
}
