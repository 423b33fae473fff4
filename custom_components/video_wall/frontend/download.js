/** Hands the user a file. */

/** Milliseconds. The companion apps fetch the file some time after the click. */
const KEEP = 60_000;

/**
 * Save some data as `<name> <kind> <date>.json`.
 * @param {string} name
 * @param {string} kind
 * @param {unknown} data
 */
export function download(name, kind, data) {
  const text = `${JSON.stringify(data, null, 2)}\n`;
  downloadFile(name, kind, "json", new Blob([text], { type: "application/json" }));
}

/**
 * @param {string} name
 * @param {string} kind
 * @param {string} extension
 * @param {Blob} content
 */
export function downloadFile(name, kind, extension, content) {
  const now = new Date();
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000);
  const stem = `${name} ${kind} ${local.toISOString().slice(0, 10)}`.toLowerCase();
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = `${stem.match(/[\p{L}\p{N}]+/gu)?.join("-")}.${extension}`;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), KEEP);
}
