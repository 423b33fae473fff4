/** Where each processor's output lies on the wall. */

import { hull, intersection, whole } from "./rect.js";

/** @import { Picture, Rect } from "../types.js" */

/**
 * @typedef {object} Panel
 * @property {Rect} frame Its place on the wall.
 * @property {Rect} view The part of the unit's output that is seen there.
 */

/** For a unit that cannot tell its resolution. */
const USUAL = { width: 1920, height: 1080 };
/** Between outputs that are not parts of one picture, as a share of their width. */
const GAP = 0.02;
/** The share of a tile that may lie on another, for blending. */
const BLEND = 0.25;

/**
 * Units that each crop their own part of the input are drawn as the one picture that
 * they make. Any others stand side by side, each as its own LEDs.
 * @param {(Picture | null)[]} pictures
 * @returns {{wall: Rect, panels: Panel[], joined: boolean}}
 */
export function compose(pictures) {
  const tiles = pictures.length > 1 ? asTiles(pictures) : null;
  const panels = tiles ?? sideBySide(pictures);
  const frames = panels.map(({ frame }) => frame);
  return { wall: frames.length ? hull(frames) : whole(USUAL), panels, joined: !!tiles };
}

/**
 * @param {(Picture | null)[]} pictures
 * @returns {Panel[] | null}
 */
function asTiles(pictures) {
  const parts = pictures.flatMap((picture) => {
    const { crop, output } = picture ?? {};
    return crop?.width && crop.height && output?.width && output.height
      ? [{ crop, output }]
      : [];
  });
  const clash = parts.some(({ crop }, index) =>
    parts.slice(0, index).some((other) => covers(crop, other.crop)),
  );
  const [first] = parts;
  if (!first || clash || parts.length < pictures.length) return null;
  // A crop is in the input's pixels, which the wall may stretch.
  const across = first.output.width / first.crop.width;
  const down = first.output.height / first.crop.height;
  return parts.map(({ crop: { x, y, width, height }, output }) => ({
    frame: { x: x * across, y: y * down, width: width * across, height: height * down },
    view: output,
  }));
}

/**
 * Return the grid that some crops make if they are read row by row, or else null.
 * @param {Rect[]} crops
 */
export function gridOf(crops) {
  const [first] = crops;
  if (!first || crops.length < 2) return null;
  const columns = crops.filter(({ y }) => y < first.y + first.height / 2).length;
  const isInPlace = crops.every((crop, index) => {
    const left = index % columns ? crops[index - 1] : undefined;
    const above = crops[index - columns];
    return (
      (!left || (crop.x > left.x && crop.y < left.y + left.height / 2)) &&
      (!above || (crop.y > above.y && crop.x < above.x + above.width / 2)) &&
      !crops.slice(0, index).some((other) => covers(crop, other))
    );
  });
  const rows = crops.length / columns;
  return isInPlace && Number.isInteger(rows) ? { columns, rows } : null;
}

/**
 * Return every grid with a number of tiles, as columns by rows.
 * @param {number} count
 */
export function layoutsFor(count) {
  return Array.from({ length: count }, (_, index) => count - index)
    .filter((columns) => count % columns === 0)
    .map((columns) => `${columns}x${count / columns}`);
}

/**
 * @param {Rect} one
 * @param {Rect} other
 */
function covers(one, other) {
  const area = (/** @type {Rect | null} */ rect) =>
    rect ? rect.width * rect.height : 0;
  return area(intersection(one, other)) > BLEND * Math.min(area(one), area(other));
}

/**
 * @param {(Picture | null)[]} pictures
 * @returns {Panel[]}
 */
function sideBySide(pictures) {
  const usual = pictures.find(Boolean)?.leds ?? USUAL;
  const sizes = pictures.map((picture) => whole(picture?.leds ?? usual));
  const columns = Math.ceil(Math.sqrt(sizes.length));
  const { width, height } = hull(sizes);
  return sizes.map((size, index) => ({
    frame: {
      ...size,
      x: (index % columns) * (width + GAP * width),
      y: Math.floor(index / columns) * (height + GAP * width),
    },
    view: pictures[index]?.area ?? size,
  }));
}
