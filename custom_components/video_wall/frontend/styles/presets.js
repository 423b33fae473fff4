/** The presets' marks, their dialog and their sheet. */

export const PRESETS = `
.chips .recalled { border: 2px dashed var(--tone); padding: 0 14px 0 10px; }
.incomplete ha-icon[icon="mdi:alert-outline"] { color: var(--warning-color); }
.lacks { margin: 6px 2px 0; overflow-wrap: anywhere; }
.checks { display: grid; grid-template-columns: repeat(auto-fit, minmax(130px, 1fr)); gap: 4px 8px; line-height: 1.2; }
.checks .check { gap: 8px; min-height: 40px; }

.presets, .editor { display: grid; grid-template-columns: minmax(0, 1fr); gap: 8px; }
.presets section > .row { gap: 2px; }
.unfolds { flex: 1; justify-content: flex-start; }
section > .editor { gap: 12px; padding: 4px 4px 12px; border-bottom: 1px solid var(--divider-color); }
.editor .field { flex: 1; min-width: 0; }
.editor .button:not(.plain) { padding: 0 12px; }
.holds { color: var(--quiet); font-size: var(--small); }
.holds strong { display: block; color: var(--text); font-weight: var(--medium); }
.note ha-alert { flex: 1; min-width: 0; }
.plain.danger { color: var(--error-color); }
`;
