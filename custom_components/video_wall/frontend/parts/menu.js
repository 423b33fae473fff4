/** The card's menu, for administrators. */

import { h } from "../dom.js";
import { ARROWS, listenerOf } from "../drag.js";
import { navigate } from "../navigate.js";
import { chooseBackup, downloadBackup } from "./backup.js";
import { Balance } from "./balance.js";
import { SelfTest } from "./self-test.js";
import { SetupSheet } from "./setup-sheet.js";
import { button, iconButton } from "./widgets.js";

/** @import { Context } from "../types.js" */

/** @typedef {{label: string, icon: string, enabled: boolean, action: () => void}} Item */

/**
 * @param {Context} context
 * @returns {Item[]}
 */
function itemsFor(context) {
  const { wall, t, show } = context;
  /** @type {(label: string, icon: string, action: () => void) => Item} */
  const item = (label, icon, action) => ({ label, icon, action, enabled: wall.canAct });
  if (!wall.hass.user?.is_admin) return [];
  const device = wall.hass.entities[wall.screen.id]?.device_id;
  const settings = {
    ...item(t("all_settings"), "cog-outline", () =>
      navigate(`/config/devices/device/${device}`),
    ),
    enabled: Boolean(device),
  };
  // All the rest is for one line.
  if (wall.isGroup) return [settings];
  const keep = item(t("keep_balance"), "scale-balance", () =>
    show(new Balance("keep")),
  );
  const forget = item(t("forget_balance"), "equal", () => show(new Balance("forget")));
  const setUp = item(t("set_up"), "fit-to-screen-outline", () =>
    show(new SetupSheet(context)),
  );
  return [
    ...(wall.units.some(({ setup }) => setup) ? [setUp] : []),
    ...(wall.isWholeLine && wall.units.length > 1 ? [keep] : []),
    ...(wall.isTrimmed ? [forget] : []),
    item(t("download_backup"), "download", () => downloadBackup(context)),
    item(t("restore_backup"), "backup-restore", () => chooseBackup(context)),
    item(t("self_test"), "stethoscope", () => show(new SelfTest())),
    settings,
  ];
}

export class Menu {
  #open = false;

  /** @param {Context} context */
  view(context) {
    const items = itemsFor(context);
    if (!items.length) return null;
    /** @param {boolean} open */
    const set = (open) => {
      this.#open = open;
      context.redraw();
    };
    /** @param {Event} event */
    const close = (event) => {
      listenerOf(event).closest(".menu")?.querySelector("button")?.focus();
      set(false);
    };
    const entries = items.map(({ label, icon, enabled, action }) =>
      button(label, {
        icon,
        role: "menuitem",
        tabindex: -1,
        "aria-disabled": !enabled,
        onclick: (/** @type {Event} */ event) => {
          if (!enabled) return;
          close(event);
          action();
        },
      }),
    );
    /** @param {KeyboardEvent} event */
    const onkeydown = (event) => {
      if (event.key === "Escape" || event.key === "Tab") close(event);
      const step = ARROWS[event.key]?.[1];
      if (!step) return;
      event.preventDefault();
      const all = [...listenerOf(event).querySelectorAll("button")];
      const at = all.findIndex((entry) => entry.matches(":focus"));
      all.at((at + step) % all.length)?.focus();
    };
    const mounted = (/** @type {HTMLElement} */ list) =>
      list.querySelector("button")?.focus();
    return h(
      "div",
      { class: "menu" },
      iconButton("dots-vertical", context.t("menu"), {
        "aria-haspopup": "menu",
        "aria-expanded": this.#open,
        onclick: () => set(!this.#open),
      }),
      this.#open && h("div", { class: "backdrop", onclick: close }),
      this.#open && h("div", { role: "menu", onkeydown, mounted }, entries),
    );
  }
}
