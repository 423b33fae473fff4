/** Where displays hang, on a grid that may have gaps. */

/** @import { Arrangement, Place } from "../types.js" */

/** The most columns, and the most rows. */
export const LONGEST_SIDE = 64;

/**
 * @param {Place} place
 * @param {number} columns
 */
function indexOf({ column, row }, columns) {
  return row * columns + column;
}

/**
 * Give each display a place. One that has none comes after the last, because a gap
 * is there on purpose.
 * @param {string[]} ids
 * @param {Arrangement | null} stored
 * @returns {Arrangement}
 */
export function complete(ids, stored) {
  const columns = stored?.columns ?? Math.max(1, Math.ceil(Math.sqrt(ids.length)));
  /** @type {Record<string, Place>} */
  const places = {};
  for (const id of ids) {
    const place = stored?.places[id];
    if (place && place.column < columns) places[id] = place;
  }
  const taken = new Set(Object.values(places).map((at) => indexOf(at, columns)));
  let index = Math.max(-1, ...taken);
  for (const id of ids.filter((each) => !places[each])) {
    do index = (index + 1) % (columns * LONGEST_SIDE);
    while (taken.has(index));
    taken.add(index);
    places[id] = { column: index % columns, row: Math.floor(index / columns) };
  }
  return { columns, places };
}

/**
 * Return the displays row by row.
 * @param {Arrangement} arrangement
 */
export function inReadingOrder({ columns, places }) {
  return Object.entries(places)
    .sort(([, one], [, other]) => indexOf(one, columns) - indexOf(other, columns))
    .map(([id]) => id);
}

/** @param {Arrangement} arrangement */
export function rowsOf({ places }) {
  return 1 + Math.max(0, ...Object.values(places).map(({ row }) => row));
}

/**
 * Return a grid without its empty rows and columns.
 * @param {Arrangement} arrangement
 * @returns {Arrangement}
 */
export function cropped({ places }) {
  /** @param {keyof Place} side */
  const inUse = (side) =>
    [...new Set(Object.values(places).map((at) => at[side]))].sort((a, b) => a - b);
  const [columns, rows] = [inUse("column"), inUse("row")];
  const moved = Object.entries(places).map(([id, { column, row }]) => [
    id,
    { column: columns.indexOf(column), row: rows.indexOf(row) },
  ]);
  return { columns: Math.max(1, columns.length), places: Object.fromEntries(moved) };
}

/**
 * Change the number of columns. A grid without gaps flows into the new width. One with
 * gaps is somebody's work, so only what no longer fits is moved.
 * @param {Arrangement} arrangement
 * @param {number} columns
 */
export function withColumns(arrangement, columns) {
  const all = Object.values(arrangement.places);
  const hasGaps = all.some((at) => indexOf(at, arrangement.columns) >= all.length);
  const places = hasGaps ? arrangement.places : {};
  return complete(inReadingOrder(arrangement), { columns, places });
}

/**
 * Move a display. One that hangs there already takes its old place.
 * @param {Arrangement} arrangement
 * @param {string} id
 * @param {Place} to
 * @returns {Arrangement}
 */
export function put(arrangement, id, to) {
  const { columns, places } = arrangement;
  const from = places[id];
  const inside =
    to.column >= 0 && to.column < columns && to.row >= 0 && to.row < LONGEST_SIDE;
  if (!from || !inside) return arrangement;
  const other = displayAt(arrangement, to);
  return { columns, places: { ...places, ...(other && { [other]: from }), [id]: to } };
}

/**
 * @param {Arrangement} arrangement
 * @param {Place} place
 */
export function displayAt({ places }, { column, row }) {
  return Object.keys(places).find(
    (id) => places[id]?.column === column && places[id].row === row,
  );
}
