/** The card itself, its header and its layout. */

export const FRAME = `
:host {
  display: block;
  --surface: var(--ha-card-background, var(--card-background-color, #fff));
  --text: var(--primary-text-color);
  --quiet: var(--secondary-text-color);
  --tone: var(--primary-color);
  --loud: var(--ha-color-fill-primary-loud-resting, var(--primary-color));
  --on-loud: var(--ha-color-on-primary-loud, #fff);
  --fill: color-mix(in srgb, var(--disabled-color, #bdbdbd) 20%, transparent);
  --radius: var(--ha-border-radius-lg, 12px);
  --small: var(--ha-font-size-s, 12px);
  --medium: var(--ha-font-weight-medium, 500);
  --hatch: repeating-linear-gradient(135deg, var(--fill) 0 6px, transparent 6px 12px);
  --target: 42px;
}
*, ::before, ::after { box-sizing: border-box; }
h2, p { margin: 0; }
ha-card { min-height: 100%; padding: 12px; }
/* Two quick taps are two taps, and no zoom. */
ha-card, dialog, dialog .content { touch-action: manipulation; }
ha-icon { display: flex; flex: none; --mdc-icon-size: 20px; }
ha-alert { display: block; overflow-wrap: anywhere; }
:focus-visible, .slider:has(:focus-visible), .select:has(:focus-visible) {
  outline: 2px solid var(--text);
  outline-offset: 1px;
}

.loading { min-height: 320px; }
progress { position: absolute; bottom: 0; left: 12px; width: calc(100% - 24px); height: 8px; accent-color: var(--tone); }
.header { position: relative; display: flex; align-items: center; gap: 10px; margin: -8px -12px 4px; padding: 8px 12px; }
.header.pinned {
  position: sticky;
  z-index: 2;
  top: calc(var(--header-height, 56px) + var(--safe-area-inset-top, 0px));
  border-radius: var(--radius) var(--radius) 0 0;
  background: var(--surface);
}
.header.pinned:has([role="menu"]) { z-index: 3; }
.header > .toggle { --loud: var(--error-color, #db4437); flex: none; gap: 0; min-width: 76px; min-height: 46px; line-height: 16px; }
.header ~ :is(ha-alert, .lost) { margin-bottom: 12px; }
.badge {
  display: grid;
  flex: none;
  place-items: center;
  width: 36px;
  height: 36px;
  border-radius: 50%;
  color: var(--state-inactive-color, var(--quiet));
  background: color-mix(in srgb, currentColor 20%, transparent);
}
.badge.lit { color: var(--tone); }
.badge ha-icon { --mdc-icon-size: 24px; }
.titles { flex: 1; min-width: 0; }
.titles h2 { font-size: var(--ha-font-size-l, 16px); font-weight: var(--medium); line-height: 22px; }
.titles h2:focus { outline: 0; }
.titles p { font-size: var(--small); line-height: 16px; letter-spacing: 0.4px; }
.titles *, .label { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }

/* The picture and the controls stand side by side as soon as both have room. */
.body { display: flex; flex-wrap: wrap; gap: 12px 20px; }
.body > :first-child { flex: 3 1 400px; }
.body > :last-child { flex: 1 1 320px; }
.sections { display: flex; flex-wrap: wrap; gap: 8px; }
.sections > * { flex: 1 1 max(140px, 30%); min-width: 0; }
.sections > .displays { flex-basis: 280px; }
.sections .picture { width: min(100%, 26vh * var(--aspect)); }
.sections .grid { width: min(100%, max(var(--columns) * 72px, 18vh * 16 / 9 * var(--columns) / var(--rows))); margin: 0; }
.sections > :only-child .grid, .sections > :only-child .picture { margin: auto; }
.sections .caption span { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.column { display: flex; flex-direction: column; gap: 12px; min-width: 0; }
.row { display: flex; align-items: center; gap: 8px; }
.row.wraps { flex-wrap: wrap; }
.row.spread { justify-content: space-between; }
.actions { display: flex; justify-content: flex-end; gap: 8px; }
.group > .caption { min-height: 18px; margin: 0 2px 4px; }
.caption, .hint { font-size: var(--small); color: var(--quiet); }
.caption { display: flex; align-items: center; gap: 8px; }
.row > .hint { flex: 1; line-height: 1.2; }
.row.wraps > .hint { min-width: 120px; }
@media not (any-pointer: coarse) { .for-touch { display: none; } }
.unseen { position: absolute; width: 1px; height: 1px; overflow: hidden; clip-path: inset(50%); }

@media (prefers-reduced-motion) {
  *, ::before, ::after { animation: none !important; transition: none !important; }
}
`;
