/** The menu and the dialogs. */

export const OVERLAYS = `
.menu { position: relative; margin-right: -4px; }
.backdrop { position: fixed; z-index: 3; inset: 0; }
[role="menu"] {
  position: absolute;
  z-index: 3;
  top: 100%;
  right: 0;
  padding: 4px;
  border: 1px solid var(--divider-color);
  border-radius: var(--radius);
  background: var(--card-background-color, #fff);
  box-shadow: 0 4px 16px #0004;
}
[role="menu"] .button {
  justify-content: flex-start;
  gap: 12px;
  width: 100%;
  padding: 0 16px 0 12px;
  border-radius: 8px;
  background-color: transparent;
  font-weight: 400;
}
[role="menu"] ha-icon { color: var(--quiet); }

.shield { position: fixed; z-index: 9; inset: auto; margin: 0; padding: 0; border: 0; background: none; -webkit-tap-highlight-color: transparent; }

dialog {
  width: min(480px, 100vw - 24px);
  max-width: none;
  padding: 0;
  border: 0;
  border-radius: var(--ha-dialog-border-radius, var(--ha-border-radius-3xl, 24px));
  background: var(--ha-dialog-surface-background, var(--card-background-color, #fff));
  box-shadow: 0 8px 32px #0005;
  color: var(--text);
}
dialog::backdrop { background: #0007; }
dialog form { position: relative; display: flex; flex-direction: column; gap: 16px; max-height: 85vh; padding: 24px 24px 16px; }
dialog h2 { font-size: var(--ha-font-size-xl, 20px); font-weight: var(--medium); }
dialog .content { display: grid; gap: 12px; margin: -4px; padding: 4px; overflow: auto; overflow-wrap: anywhere; }
dialog [tabindex="-1"]:focus { outline: 0; }
dialog progress { bottom: 2px; left: 24px; width: calc(100% - 48px); }
.field {
  display: grid;
  padding: 8px 16px;
  border-bottom: 2px solid var(--tone);
  border-radius: 4px 4px 0 0;
  background: var(--fill);
}
.field span { font-size: var(--small); color: var(--quiet); }
.field input { min-width: 0; padding: 0; border: 0; outline: 0; background: none; font-size: 16px; }
.check { display: flex; align-items: center; gap: 12px; min-height: 32px; cursor: pointer; }
.check input { flex: none; width: 20px; height: 20px; margin: 0; accent-color: var(--loud); }
table { width: 100%; border-collapse: collapse; overflow-wrap: break-word; }
th, td { padding: 8px 8px 8px 0; border-bottom: 1px solid var(--divider-color); font-weight: 400; text-align: start; vertical-align: top; }
thead th { font-size: var(--small); color: var(--quiet); }
th[colspan], td:last-child { font-weight: var(--medium); }
th[colspan] { padding-top: 16px; }
`;
