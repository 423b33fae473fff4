/** The small things that the parts are made of. */

import { classes, h } from "../dom.js";

/** @import { Child, Props } from "../dom.js" */
/** @import { Choice } from "../model/choice.js" */
/** @import { Context } from "../types.js" */

/** @param {string} name */
export function icon(name) {
  return h("ha-icon", { icon: `mdi:${name}`, "aria-hidden": true });
}

/**
 * @param {string} label
 * @param {Props & {icon?: string, class?: string}} props
 * @param {...Child} more
 */
export function button(label, { icon: name, ...props }, ...more) {
  return h(
    "button",
    { type: "button", ...props, class: classes("button", props.class) },
    name && icon(name),
    h("span", { class: "label" }, label),
    more,
  );
}

/**
 * @param {string} name
 * @param {string} label
 * @param {Props} props
 */
export function iconButton(name, label, props) {
  const named = { "aria-label": label, title: label };
  return h(
    "button",
    { type: "button", class: "round", ...named, ...props },
    icon(name),
  );
}

/**
 * Say that a value is not one that the device has reported.
 * @param {Context} context
 * @param {{held?: boolean, assumed?: boolean}} value
 */
export function mark({ t }, { held, assumed }) {
  const kind = held ? "held" : assumed && "assumed";
  return (
    kind &&
    h(
      "span",
      { class: `mark ${kind}`, title: t(`${kind}_help`) },
      icon(held ? "timer-sand" : "help-circle-outline"),
      h("span", {}, t(kind)),
    )
  );
}

/**
 * @param {string} title
 * @param {Child} aside Shown after the title.
 * @param {...Child} content
 */
export function group(title, aside, ...content) {
  return h(
    "div",
    { class: "group", role: "group", "aria-label": title },
    h("div", { class: "caption" }, h("span", { "aria-hidden": true }, title), aside),
    content,
  );
}

/**
 * A button for each option of a setting, such as the inputs.
 * @param {Context} context
 * @param {string} title
 * @param {Choice} choice
 * @param {string} [tone]
 */
export function choices(context, title, { shown, options, disabled, choose }, tone) {
  if (!shown.exists) return null;
  const buttons = options.map(({ value, label }) =>
    button(label, {
      key: value,
      class: tone,
      title: label,
      disabled,
      "aria-pressed": shown.has(value),
      onclick: () => context.run(() => choose(value)),
    }),
  );
  const marked = shown.values.length > 0 && mark(context, shown);
  const style = `--letters: ${Math.max(0, ...options.map(({ label }) => label.length))}`;
  return group(title, marked, h("div", { class: "choices", style }, buttons));
}

/**
 * A drop-down list of the options of a setting.
 * @param {Context} context
 * @param {string} title
 * @param {Choice} choice
 */
export function select(context, title, { shown, options, disabled, choose }) {
  if (!shown.exists) return null;
  const chosen = shown.value ?? "";
  const aside = chosen !== "" && mark(context, shown);
  const onchoose = (/** @type {string} */ value) => context.run(() => choose(value));
  return dropDown(title, chosen, options, onchoose, { aside, disabled });
}

/**
 * @param {string} title
 * @param {unknown} chosen
 * @param {Choice["options"]} options
 * @param {(value: string) => unknown} choose
 * @param {{aside?: Child, disabled?: boolean}} [more]
 */
export function dropDown(title, chosen, options, choose, { aside, disabled } = {}) {
  /** @param {{target: HTMLSelectElement}} event */
  const onchange = ({ target }) => choose(target.value);
  return h(
    "label",
    { class: "select" },
    h("span", { class: "caption" }, title, aside),
    h(
      "select",
      { ".value": chosen, disabled, onchange },
      h("option", { value: "", disabled: true, hidden: true }, "\u2013"),
      options.map(({ value, label }) => h("option", { key: value, value }, label)),
    ),
    icon("menu-down"),
  );
}

/**
 * @param {"error" | "warning" | "info" | "success"} type
 * @param {string} text
 */
export function alert(type, text) {
  return h("ha-alert", { "alert-type": type }, text);
}

/** @param {string} text */
export function hint(text) {
  return h("p", { class: "hint" }, text);
}

/**
 * A bar along its parent's lower edge. It takes no room, so no button moves for it.
 * @param {Context} context
 */
export function progress({ t }) {
  return h("progress", { "aria-label": t("working") });
}

/**
 * Text that only a screen reader gets, as soon as it changes.
 * @param {string} text
 */
export function announcement(text) {
  return h("span", { class: "unseen", role: "status" }, text);
}
