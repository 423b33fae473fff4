/** Rectangles. */

/** @import { Rect, Size } from "../types.js" */

/**
 * @param {number} value
 * @param {number} least
 * @param {number} most Wins if the two conflict.
 */
export function clamp(value, least, most) {
  return Math.min(Math.max(value, least), most);
}

/**
 * @param {Size} size
 * @returns {Rect}
 */
export function whole({ width, height }) {
  return { x: 0, y: 0, width, height };
}

/**
 * Return what two rectangles share, if that is more than an edge.
 * @param {Rect} one
 * @param {Rect} other
 * @returns {Rect | null}
 */
export function intersection(one, other) {
  const [x, y] = [Math.max(one.x, other.x), Math.max(one.y, other.y)];
  const width = Math.min(one.x + one.width, other.x + other.width) - x;
  const height = Math.min(one.y + one.height, other.y + other.height) - y;
  return width > 0 && height > 0 ? { x, y, width, height } : null;
}

/**
 * Return the smallest rectangle around some others.
 * @param {Rect[]} rects
 * @returns {Rect}
 */
export function hull(rects) {
  const x = Math.min(...rects.map((rect) => rect.x));
  const y = Math.min(...rects.map((rect) => rect.y));
  const width = Math.max(...rects.map((rect) => rect.x + rect.width)) - x;
  const height = Math.max(...rects.map((rect) => rect.y + rect.height)) - y;
  return { x, y, width, height };
}

/**
 * Return the rectangle that is to `to` what `rect` is to `from`.
 * @param {Rect} rect
 * @param {Rect} from
 * @param {Rect} to
 * @returns {Rect}
 */
export function project(rect, from, to) {
  return {
    x: to.x + ((rect.x - from.x) * to.width) / from.width,
    y: to.y + ((rect.y - from.y) * to.height) / from.height,
    width: (rect.width * to.width) / from.width,
    height: (rect.height * to.height) / from.height,
  };
}

/**
 * Return the part of a rectangle that suits a label best, when something may cover it.
 * That is the strip beside the cover with room for the largest 16:9 box.
 * @param {Rect} rect
 * @param {Rect | null} cover
 * @returns {Rect}
 */
export function uncovered(rect, cover) {
  const hidden = cover && intersection(rect, cover);
  if (!hidden) return rect;
  const [right, bottom] = [hidden.x + hidden.width, hidden.y + hidden.height];
  const strips = [
    { ...rect, width: hidden.x - rect.x },
    { ...rect, x: right, width: rect.x + rect.width - right },
    { ...rect, height: hidden.y - rect.y },
    { ...rect, y: bottom, height: rect.y + rect.height - bottom },
  ];
  const room = (/** @type {Size} */ { width, height }) =>
    Math.min(width / 16, height / 9);
  return strips.reduce((best, strip) => (room(strip) > room(best) ? strip : best));
}
