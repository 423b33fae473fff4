/** The grid of displays. Each state differs in more than its colour. */

export const DISPLAYS = `
.scroller { margin: -4px; padding: 4px; overflow: auto hidden; }
.grid {
  display: grid;
  grid-template-columns: repeat(var(--columns), minmax(34px, 1fr));
  grid-template-rows: repeat(var(--rows), 1fr);
  gap: 4px;
  width: min(100%, max(var(--columns) * 96px, 60vh * 16 / 9 * var(--columns) / var(--rows)));
  min-width: min-content;
  margin: auto;
}
.display, .gap { position: relative; width: 100%; min-height: 36px; aspect-ratio: 16 / 9; border-radius: 6px; }
.display {
  background: linear-gradient(
    150deg,
    color-mix(in srgb, var(--tone) 78%, #000),
    color-mix(in srgb, var(--tone) 58%, #000)
  );
  color: #fff;
}
.display[role="img"] { cursor: default; }
.display:is(.off, .unknown, .unlit) { border: 1px solid #fff2; background: #14171c; color: #bbb; }
.display.booting {
  background:
    linear-gradient(var(--tone), var(--tone)) 0 100% / 30% 4px no-repeat,
    color-mix(in srgb, var(--tone) 15%, #3a3f47);
  animation: booting 1.2s ease-in-out infinite alternate;
}
@keyframes booting { to { background-position: 100% 100%; } }
.display.unreachable { border: 1px dashed var(--quiet); background: var(--hatch); color: var(--quiet); }
.display[aria-pressed="true"]::after, .over::after {
  content: "";
  position: absolute;
  inset: -2px;
  border: 3px solid var(--amber-color, #ffc107);
  border-radius: 8px;
}
.face {
  container-type: size;
  position: absolute;
  inset: 0;
  display: flex;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  line-height: 1.25;
}
.face .title { display: flex; align-items: center; gap: 3px; }
.face .title, .face .state { max-width: calc(100% - 4px); }
.face .state { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
.face .name {
  display: -webkit-box;
  -webkit-box-orient: vertical;
  -webkit-line-clamp: 2;
  overflow: hidden;
  line-height: 1.1;
  overflow-wrap: anywhere;
}
.face strong { font-size: clamp(11px, 13cqw, 16px); font-weight: var(--medium); }
.face .state { font-size: clamp(9px, 11cqw, 13px); }
.face ha-icon { --mdc-icon-size: clamp(11px, 13cqw, 18px); }
.face .number { display: none; }
.face .mark { position: absolute; top: 2px; right: 3px; }
@container (max-width: 150px) { .face .mark span { display: none; } }
@container (max-width: 68px) {
  .face .name { display: none; }
  .face .number { display: block; }
  .face .mark { top: 0; right: 0; }
}

.arranger .display { cursor: grab; }
.arranger .display[aria-pressed="true"] { touch-action: none; }
.arranger .display.dragged { z-index: 1; box-shadow: 0 6px 16px #0008; cursor: grabbing; opacity: 0.9; }
.arranger .face .title { flex-direction: column-reverse; gap: 0; }
.arranger .face .number { display: block; font-size: clamp(14px, 42cqh, 40px); line-height: 1.1; }
.arranger .face .name { -webkit-line-clamp: 1; font-size: clamp(10px, 11cqw, 13px); font-weight: 400; }
.arranger .face :is(.state, .mark, ha-icon) { display: none; }
.gap { border: 1px dashed var(--quiet); opacity: 0.6; cursor: default; }
.gap[tabindex="0"] { background: var(--fill); cursor: pointer; }
.gap.over { opacity: 1; }
`;
