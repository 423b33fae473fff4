/** The one module that Home Assistant loads. */

// The app replaces `customElements` as it starts, and forgets what came before.
await customElements.whenDefined("home-assistant");

export {};
