/** Digits, perhaps in groups of three, and perhaps with their unit. */
const PIXELS = /^\+?(\d+|[1-9]\d{0,2}([ ,.'])\d{3})\s*(px|\u50cf\u7d20)?$/i;

/**
 * Return the whole number from 0 up that somebody has typed, or NaN.
 * @param {string} text
 */
export function typedNumber(text) {
  return Number(PIXELS.exec(text.normalize("NFKC").trim())?.[1]?.replace(/\D/g, ""));
}
