/** What restoring a backup would change. */

/**
 * @typedef {Record<string, unknown>} Mapping
 * @typedef {{unit: string, setting: string, from: unknown, to: unknown}} Change
 */

/**
 * @param {unknown} value
 * @returns {value is Mapping}
 */
export function isMapping(value) {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/**
 * Return the settings of each unit in a backup. A lone unit's are under no name.
 * @param {unknown} backup
 * @returns {Map<string, Mapping>}
 */
export function settingsByUnit(backup) {
  if (!isMapping(backup)) return new Map();
  if (isMapping(backup.settings)) return new Map([["", backup.settings]]);
  const units = Object.entries(isMapping(backup.units) ? backup.units : {});
  return new Map(
    units.flatMap(([name, unit]) =>
      isMapping(unit) && isMapping(unit.settings) ? [[name, unit.settings]] : [],
    ),
  );
}

/**
 * @param {unknown} one
 * @param {unknown} other
 * @returns {boolean}
 */
function same(one, other) {
  if (!isMapping(one) || !isMapping(other)) {
    return JSON.stringify(one) === JSON.stringify(other);
  }
  return Object.keys({ ...one, ...other }).every((key) => same(one[key], other[key]));
}

/**
 * @param {unknown} present A backup made just now.
 * @param {unknown} wanted
 * @returns {Change[]}
 */
export function changes(present, wanted) {
  const units = settingsByUnit(present);
  return [...settingsByUnit(wanted)].flatMap(([unit, settings]) =>
    Object.entries(settings)
      .map(([setting, to]) => ({ unit, setting, from: units.get(unit)?.[setting], to }))
      .filter(({ from, to }) => !same(from, to)),
  );
}
