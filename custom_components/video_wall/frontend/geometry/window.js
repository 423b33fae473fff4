/** Moving and resizing a window, in the pixels of a processor's output. */

import { clamp } from "./rect.js";

/** @import { Rect } from "../types.js" */

/**
 * @typedef {object} Limits
 * @property {Rect} bounds The window stays inside.
 * @property {Rect[]} guides Its edges snap to those of these, and of the bounds.
 * @property {number} reach How near an edge must come for that.
 *
 * @typedef {{x: -1 | 1, y: -1 | 1}} Corner Left or right, and top or bottom.
 */

/** An LVP919 takes only even numbers, and no other model minds them. */
const STEP = 2;
/** The shortest side, as a share of the bounds: enough to get hold of again. */
const LEAST = 1 / 20;

const ACROSS = /** @type {const} */ ({ start: "x", length: "width" });
const DOWN = /** @type {const} */ ({ start: "y", length: "height" });
/** @typedef {typeof ACROSS | typeof DOWN} Axis */

/**
 * Return the nearest window that every model takes.
 * @param {Rect} rect
 * @param {Rect} bounds
 * @returns {Rect}
 */
export function fit(rect, bounds) {
  /** @param {Axis} axis */
  const along = ({ start, length }) => {
    const first = Math.ceil(bounds[start] / STEP);
    const last = Math.floor((bounds[start] + bounds[length]) / STEP);
    const size = clamp(Math.round(rect[length] / STEP), 1, last - first);
    const at = clamp(Math.round(rect[start] / STEP), first, last - size);
    return { at: at * STEP, size: size * STEP };
  };
  const [across, down] = [along(ACROSS), along(DOWN)];
  return { x: across.at, y: down.at, width: across.size, height: down.size };
}

/**
 * Return the shortest way from one of some edges to a guide, if one is in reach.
 * @param {number[]} edges
 * @param {Axis} axis
 * @param {Limits} limits
 */
function pull(edges, { start, length }, { bounds, guides, reach }) {
  const lines = [bounds, ...guides].flatMap((g) => [g[start], g[start] + g[length]]);
  return lines
    .flatMap((line) => edges.map((edge) => line - edge))
    .filter((way) => Math.abs(way) <= reach)
    .sort((one, other) => Math.abs(one) - Math.abs(other))[0];
}

/**
 * @param {Rect} rect
 * @param {number} dx
 * @param {number} dy
 * @param {Limits} limits
 */
export function move(rect, dx, dy, limits) {
  /**
   * @param {Axis} axis
   * @param {number} by
   */
  const along = (axis, by) => {
    const at = rect[axis.start] + by;
    return at + (pull([at, at + rect[axis.length]], axis, limits) ?? 0);
  };
  return fit({ ...rect, x: along(ACROSS, dx), y: along(DOWN, dy) }, limits.bounds);
}

/**
 * Move one corner, while the opposite one stays.
 * @param {Rect} rect
 * @param {Corner} corner
 * @param {number} dx
 * @param {number} dy
 * @param {Limits} limits
 * @param {boolean} keepAspect
 */
export function resize(rect, corner, dx, dy, limits, keepAspect) {
  const { bounds } = limits;
  /**
   * Describe one side in factors of its present length.
   * @param {Axis} axis
   * @param {number} by
   */
  const side = (axis, by) => {
    const { start, length } = axis;
    const [sign, size] = [corner[start], rect[length]];
    const anchor = rect[start] + (sign < 0 ? size : 0);
    const edge = bounds[start] + (sign < 0 ? 0 : bounds[length]);
    return {
      wanted: 1 + (sign * by) / size,
      least: Math.min(1, (LEAST * bounds[length]) / size),
      most: Math.abs(edge - anchor) / size,
      /** @param {number} factor */
      snapped: (factor) => {
        const way = pull([anchor + sign * size * factor], axis, limits);
        return way === undefined ? undefined : factor + (sign * way) / size;
      },
      /** @param {number} factor */
      scaled: (factor) => {
        const scaled = Math.round((size * factor) / STEP) * STEP;
        return { [start]: sign < 0 ? anchor - scaled : anchor, [length]: scaled };
      },
    };
  };
  const [across, down] = [side(ACROSS, dx), side(DOWN, dy)];
  /**
   * @param {number} wanted
   * @param {(typeof across)[]} sides Those that must share the factor.
   */
  const settle = (wanted, sides) =>
    clamp(
      sides.map((each) => each.snapped(wanted)).find(Boolean) ?? wanted,
      Math.max(...sides.map(({ least }) => least)),
      Math.min(...sides.map(({ most }) => most)),
    );
  const leading =
    Math.abs(across.wanted - 1) > Math.abs(down.wanted - 1) ? across : down;
  const [wide, high] = [across, down].map((own) =>
    own.scaled(
      keepAspect ? settle(leading.wanted, [across, down]) : settle(own.wanted, [own]),
    ),
  );
  return fit({ ...rect, ...wide, ...high }, bounds);
}

/**
 * Return the corner that has the most room to grow into.
 * @param {Rect} rect
 * @param {Rect} bounds
 * @returns {Corner}
 */
export function innerCorner(rect, bounds) {
  /** @param {Axis} axis */
  const sign = ({ start, length }) =>
    rect[start] + rect[length] / 2 > bounds[start] + bounds[length] / 2 ? -1 : 1;
  return { x: sign(ACROSS), y: sign(DOWN) };
}

/**
 * Return the line along which the `pip_position` entity places a window.
 * @param {Rect} area
 * @returns {Rect}
 */
export function withinMargin({ x, y, width, height }) {
  const margin = Math.round(width / 30);
  return {
    x: x + margin,
    y: y + margin,
    width: width - 2 * margin,
    height: height - 2 * margin,
  };
}

/**
 * Return a window to start from, where the real one is unknown or out of sight.
 * @param {Rect} bounds
 */
export function standIn(bounds) {
  const [width, height] = [bounds.width * 0.3, bounds.height * 0.3];
  const [x, y] = [bounds.x + bounds.width * 0.05, bounds.y + bounds.height * 0.05];
  return fit({ x, y, width, height }, bounds);
}
