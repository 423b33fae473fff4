/**
 * Go to another of Home Assistant's pages, without loading it anew.
 * @param {string} path
 */
export function navigate(path) {
  history.pushState(null, "", path);
  window.dispatchEvent(new CustomEvent("location-changed", { detail: {} }));
}
