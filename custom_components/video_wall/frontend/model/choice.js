/**
 * A setting with a few options, of one or more units.
 *
 * Each unit can have its own names for its inputs, so one input can be "Menu" to one
 * entity and "Match" to the next. The card therefore goes by the inputs' keys, and
 * turns them into an entity's own names when it reads or sends.
 */

/** @import { Control } from "./control.js" */
/** @import { Labels } from "../types.js" */

/**
 * @typedef {object} Choice
 * @property {Control} shown Tells which values the units have.
 * @property {{value: string, label: string}[]} options
 * @property {string | undefined} label That of the value, if all units agree on one.
 * @property {boolean} disabled
 * @property {(value: string) => Promise<unknown>} choose
 */

/**
 * Return the key of the input that has a name.
 * @param {Labels} labels
 * @param {string | undefined} name
 */
export function keyOf(labels, name) {
  return Object.keys(labels).find((key) => labels[key] === name);
}

/**
 * Return what some units call their inputs. Where they disagree, the line's name counts.
 * @param {Labels} line
 * @param {Labels[]} units
 * @returns {Labels}
 */
export function sharedLabels(line, units) {
  return Object.fromEntries(
    Object.entries(line).map(([key, label]) => {
      const [first, ...others] = new Set(units.map((labels) => labels[key]));
      return [key, first && !others.length ? first : label];
    }),
  );
}
