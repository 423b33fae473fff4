/** The installer's sheet. Its height is fixed, so no button moves as messages come and go. */

export const SHEET = `
dialog.sheet form { height: 90vh; height: 90dvh; max-height: none; gap: 12px; }
.sheet .content { flex: 1; grid-template-columns: minmax(0, 1fr); align-content: start; gap: 20px; overscroll-behavior: contain; }
@media (max-width: 500px) {
  dialog.sheet { width: 100vw; max-height: none; margin: auto 0 0; border-bottom-right-radius: 0; border-bottom-left-radius: 0; }
  dialog.sheet form { height: 97vh; height: 97dvh; padding: 16px 16px max(12px, var(--safe-area-inset-bottom, 0px)); }
}
.sheet section, .numbers { display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px; }
.sheet h3 { margin: 0; font-size: var(--ha-font-size-l, 16px); font-weight: var(--medium); }
.sheet .toggles { grid-auto-columns: minmax(0, 1fr); align-items: start; }

div.number { display: grid; gap: 4px; }
.number.nudges { grid-template-columns: 48px 48px minmax(0, 1fr) 48px 48px; }
.number .button { padding: 0; font-variant-numeric: tabular-nums; }
.number .field { padding: 2px 8px; line-height: 1.35; text-align: center; }
.number input, .tiles input { width: 100%; font-variant-numeric: tabular-nums; text-align: center; }
.number .field:focus-within { outline: 2px solid var(--text); outline-offset: -2px; }
.number .field:has([aria-invalid="true"]), .tiles input[aria-invalid="true"] { border-color: var(--error-color); }
.sheet input.unsent { font-style: italic; text-decoration: underline dotted; }
.refusal { grid-column: 1 / -1; color: var(--error-color); font-size: var(--small); }

.tiles { table-layout: fixed; }
.tiles :is(th, td) { padding: 2px; border: 0; text-align: center; vertical-align: middle; }
.tiles thead th:first-child { width: 52px; }
.tiles td.refusal { font-weight: 400; text-align: start; }
.tiles .button { width: 100%; }
.tiles input {
  height: var(--target);
  padding: 0;
  border: 0;
  border-bottom: 2px solid var(--tone);
  border-radius: 4px 4px 0 0;
  background: var(--fill);
  font-size: 16px;
  font-weight: 400;
}

.pattern canvas { display: block; max-width: 100%; max-height: 200px; margin: auto; }
.frame:fullscreen { cursor: none; }
.frame:fullscreen canvas { width: 100%; height: 100%; max-height: none; }
`;
