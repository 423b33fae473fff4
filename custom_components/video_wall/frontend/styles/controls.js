/** Buttons, sliders and lists, after those of Home Assistant's tile card. */

export const CONTROLS = `
button, select, input { font: inherit; color: inherit; }
button {
  padding: 0;
  border: 0;
  background: none;
  cursor: pointer;
  user-select: none;
  -webkit-user-select: none;
  -webkit-tap-highlight-color: transparent;
}
button:disabled, [aria-disabled="true"], .disabled, .select:has(select:disabled) {
  opacity: 0.45;
  cursor: not-allowed;
}
.button, .round {
  display: flex;
  align-items: center;
  justify-content: center;
  transition: background-color 180ms ease-in-out, color 180ms ease-in-out;
}
.button {
  gap: 6px;
  min-width: 0;
  min-height: var(--target);
  padding: 0 8px;
  border-radius: var(--radius);
  background-color: var(--fill);
  font-weight: var(--medium);
}
.round { flex: none; width: 40px; height: 40px; border-radius: 50%; color: var(--quiet); }
.round ha-icon { --mdc-icon-size: 24px; }
.row > .toggle { flex: none; gap: 0; min-height: var(--target); line-height: 16px; }
.row > .toggle ha-icon { --mdc-icon-size: 18px; }
.square { flex: none; width: var(--target); }
.pill, .plain { min-height: 40px; padding: 0 16px; border-radius: 20px; }
.plain { flex: none; padding: 0 12px; background: none; color: var(--ha-color-on-primary-normal, var(--tone)); }
.preview { --tone: var(--green-color, #4caf50); --loud: color-mix(in srgb, var(--tone) 75%, #000); }
.programme { --tone: var(--red-color, #f44336); }
.button.loud, .button[aria-pressed="true"] { background-color: var(--loud); color: var(--on-loud); }
.button[aria-pressed="mixed"], .row > .button[aria-pressed="true"] {
  background-color: color-mix(in srgb, var(--tone) 25%, transparent);
  color: inherit;
}
@media (hover: hover) {
  :is(.button, .round):enabled:hover { background-image: linear-gradient(var(--fill), var(--fill)); }
}
@media (forced-colors: active) {
  button, .slider, .select, .box { border: 1px solid; }
  button[aria-pressed="true"] { border: 3px solid Highlight; }
}

/* Wide enough for a short name on one line, and for the longest on three. */
.choices {
  --least: max(clamp(64px, var(--letters) * 0.53em + 10px, 96px), var(--letters) * 0.24em);
  display: grid;
  grid-template-columns: repeat(auto-fit, minmax(var(--least), 1fr));
  gap: 8px;
}
.choices .button { padding: 2px 4px; }
.choices .label {
  display: -webkit-box;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 3;
  line-height: 1.15;
  white-space: normal;
  overflow-wrap: anywhere;
}
/* More than four rows scroll, so that the other controls stay within reach. */
.chips { display: flex; flex-wrap: wrap; gap: 8px; max-height: 220px; margin: -4px; padding: 4px; overflow: hidden auto; }
.chips .pill { padding-left: 12px; }
.toggles { display: grid; grid-auto-columns: 1fr; grid-auto-flow: column; gap: 8px; }
.toggles:empty { display: none; }
.toggle { flex-direction: column; gap: 2px; min-height: 58px; font-size: var(--small); }
.toggle ha-icon { --mdc-icon-size: 22px; }

.mixer { display: grid; grid-template-columns: 1fr 72px 1fr; gap: 8px; }
.monitor {
  display: grid;
  min-width: 0;
  padding: 6px 8px;
  border: 2px solid var(--tone);
  border-radius: var(--radius);
  background: color-mix(in srgb, var(--tone) 12%, transparent);
  text-align: center;
  line-height: 1.35;
}
.monitor span { font-size: var(--small); }
.monitor strong { overflow: hidden; font-weight: var(--medium); text-overflow: ellipsis; white-space: nowrap; }

.slider {
  position: relative;
  isolation: isolate;
  display: flex;
  align-items: center;
  gap: 8px;
  min-width: 0;
  height: var(--target);
  padding: 0 12px;
  overflow: hidden;
  border-radius: var(--radius);
  background: var(--fill);
  font-weight: var(--medium);
  touch-action: pan-y;
  user-select: none;
  -webkit-user-select: none;
}
.slider:not(.disabled) { cursor: pointer; }
.row > .slider { flex: 1; }
.slider:not(.empty)::before {
  content: "";
  position: absolute;
  z-index: -1;
  inset: 0 auto 0 0;
  width: max(4px, var(--share) * 100%);
  /* The level is marked along the lower edge, where it cannot cover any text. */
  border-bottom: 4px solid var(--tone);
  background: color-mix(in srgb, var(--tone) 30%, transparent);
  transition: width 180ms ease-in-out;
}
.slider:active::before { transition: none; }
.slider input { position: absolute; inset: 0; width: 100%; height: 100%; margin: 0; opacity: 0; pointer-events: none; }
.slider .label { flex: 1; }
.slider .value { font-variant-numeric: tabular-nums; white-space: nowrap; }

.select { position: relative; flex: 1; min-width: 0; border-radius: var(--radius); background: var(--fill); }
.select .caption, .select > ha-icon { position: absolute; pointer-events: none; }
.select .caption { top: 4px; left: 12px; line-height: 16px; white-space: nowrap; }
.select > ha-icon { top: 11px; right: 6px; }
.select select {
  display: block;
  width: 100%;
  height: var(--target);
  padding: 16px 26px 0 12px;
  border: 0;
  outline: 0;
  background: none;
  appearance: none;
  text-overflow: ellipsis;
  cursor: inherit;
}
.select .mark span { position: absolute; opacity: 0; }
.select option { background: var(--surface); }

.mark { display: inline-flex; align-items: center; gap: 2px; font-size: var(--small); font-weight: 400; }
.mark ha-icon { --mdc-icon-size: 14px; }
.mark.held ha-icon { color: var(--warning-color); }

.stepper { display: flex; align-items: center; border-radius: var(--radius); background: var(--fill); font-weight: var(--medium); white-space: nowrap; }
`;
