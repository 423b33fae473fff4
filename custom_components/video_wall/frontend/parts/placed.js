/** Turns geometry into styles. */

import { project } from "../geometry/rect.js";

/** @import { Place, Rect } from "../types.js" */

const PERCENT = { x: 0, y: 0, width: 100, height: 100 };

/**
 * @param {Rect} rect
 * @param {Rect} parent What the parent element stands for.
 */
export function placed(rect, parent) {
  const { x, y, width, height } = project(rect, parent, PERCENT);
  return `left: ${x}%; top: ${y}%; width: ${width}%; height: ${height}%`;
}

/** @param {Place} place */
export function inCell({ column, row }) {
  return `grid-area: ${row + 1} / ${column + 1}`;
}
