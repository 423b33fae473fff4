/** Lists of names, in words. */

/** @import { Translate } from "../strings/index.js" */

/** More names than these would push the wall's picture off a phone's screen. */
const MOST_NAMES = 4;

/**
 * @param {Translate} t
 * @param {{name: string}[]} named
 */
export function allNames(t, named) {
  return named.map(({ name }) => name).join(t("separator"));
}

/**
 * Return the first names, and how many more there are.
 * @param {Translate} t
 * @param {string[]} names
 */
export function someNames(t, names) {
  const count = names.length - MOST_NAMES;
  const listed =
    count > 1 ? [...names.slice(0, MOST_NAMES), t("count_more", { count })] : names;
  return listed.join(t("separator"));
}

/**
 * Gather the things that have the same text, in the order of each text's first.
 * @template T
 * @param {T[]} things
 * @param {(thing: T) => string} textOf
 */
export function byText(things, textOf) {
  /** @type {Map<string, T[]>} */
  const found = new Map();
  for (const thing of things) {
    const text = textOf(thing);
    found.set(text, [...(found.get(text) ?? []), thing]);
  }
  return [...found];
}
