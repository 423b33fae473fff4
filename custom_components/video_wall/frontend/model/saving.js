/** Saves looks as presets. Only the server knows which names are the same. */

import { DOMAIN } from "./lines.js";

/** @import { Part, Preset } from "../types.js" */
/** @import { Unit, Wall } from "./wall.js" */

/**
 * @typedef {object} Plan The preset that a save would change.
 * @property {string} name
 * @property {boolean} only_updates Whether its other units would stay as they are.
 * @property {string} revision
 *
 * @typedef {object} Save
 * @property {string} name
 * @property {Unit[]} units Without any, it is for all of the card's wall.
 * @property {Part[]} [parts]
 */

/** @type {Part[]} */
export const PARTS = ["source", "brightness", "overlay", "power", "picture", "sound"];

/**
 * Return the parts that a wall's looks can have.
 * @param {Wall} wall
 */
export function partsOf(wall) {
  return PARTS.filter((part) => part !== "power" || wall.has("displays"));
}

/**
 * Return the units that a save would keep as dark.
 * @param {Wall} wall
 * @param {Save} save
 */
export function darkUnits(wall, { units, parts = PARTS }) {
  return (units.length ? units : wall.units).filter((unit) => {
    if (unit.power === "unreachable") return false;
    if (wall.isInStandby(unit)) return parts.includes("power");
    return (unit.dark || unit.black) && parts.includes("brightness");
  });
}

/**
 * Return the save that renews a preset, with the parts and the units that it has.
 * @param {Wall} wall
 * @param {Preset} preset
 * @returns {Save | null} Null if that would leave out a unit.
 */
export function renewal(wall, { saved_as: name, parts, whole, looks, has_unseen }) {
  if (whole || !wall.isWholeLine) return { name, parts, units: [] };
  const units = wall.unitsOf(Object.keys(looks));
  return has_unseen || !units.length ? null : { name, parts, units };
}

/**
 * @param {Wall} wall
 * @param {Save} save
 * @returns {Promise<Plan | null>} Null if the name is new.
 */
export async function planSave({ hass, screen }, { name, units }) {
  const plan = await hass.callWS({
    type: `${DOMAIN}/plan_save`,
    entity_id: screen.id,
    name,
    units: units.map(({ id }) => id),
  });
  return /** @type {Plan | null} */ (plan);
}

/**
 * Save, and tell whether that has changed an old preset. It may have although the save
 * fails, since the units that answer are saved. One that changes nothing must not be
 * undone: that would take back the save before it.
 * @param {Wall} wall
 * @param {Save} save
 * @param {Plan | null} plan
 * @param {() => void} changed
 */
export async function saveLook(wall, save, plan, changed) {
  const { name, parts, units } = save;
  try {
    await wall.act("save_preset", { name, parts }, false, ...units);
  } finally {
    if (plan && (await planSave(wall, save))?.revision !== plan.revision) changed();
  }
}
