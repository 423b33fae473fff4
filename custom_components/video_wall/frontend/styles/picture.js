/** A processor's output. It is dark in every theme, as an unlit wall is. */

export const PICTURE = `
.picture {
  position: relative;
  isolation: isolate;
  align-self: center;
  width: min(100%, max(60vh, 280px) * var(--aspect));
  aspect-ratio: var(--aspect);
  color: #fff;
  user-select: none;
  -webkit-user-select: none;
}
.panel, .boxes, .box, .legend, .pip, .handle { position: absolute; }
.boxes { inset: 0; overflow: hidden; border-radius: 8px; background: #14171c; }
.joined .boxes { inset: 1px; border-radius: 4px; }
.legend {
  container-type: size;
  display: flex;
  flex-direction: column;
  align-items: center;
  justify-content: center;
  overflow: hidden;
  line-height: 1.25;
}
.legend > * { max-width: 94%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; flex: none; }
.legend strong { font-size: clamp(10px, min(13cqw, 20cqh), 20px); font-weight: var(--medium); }
.legend > span { font-size: clamp(10px, 9cqh, 13px); opacity: 0.9; }
.legend > ha-icon { margin-bottom: 2px; --mdc-icon-size: clamp(14px, 18cqh, 32px); }
@container (max-height: 76px) { .legend > span ~ span:not(.mark), .legend .mark span { display: none; } }
@container (max-height: 44px) { .legend > span:not(.mark), .legend > ha-icon { display: none; } }
@container (max-height: 12px) or (max-width: 24px) { .legend > * { display: none; } }
.box.main, .box.tile {
  background: linear-gradient(
    150deg,
    color-mix(in srgb, var(--tone) 78%, #000),
    color-mix(in srgb, var(--tone) 52%, #000)
  );
}
.picture:not(.joined) .box.tile { box-shadow: inset 0 0 0 1px #14171c; }
.box.outline { border: 1px dashed #fff8; }
.box.dark { border: 1px solid #fff2; border-radius: inherit; background: #000; color: #bbb; }
.unreachable .boxes { border: 1px dashed var(--quiet); background: var(--hatch); color: var(--quiet); }

.pip {
  z-index: 1;
  container-type: size;
  border-radius: 4px;
  background: var(--amber-color, #ffc107);
  box-shadow: 0 1px 6px #0007;
  color: #1c1400;
  transition: left 180ms, top 180ms, width 180ms, height 180ms;
}
.pip .legend { inset: 0; }
.pip.moving { box-shadow: 0 4px 14px #0009; transition: none; }
.pip.lost, :is(.off, .unlit) .pip { border: 2px dashed var(--amber-color, #ffc107); background: #14171c; color: #fff; }
:is(.off, .unlit) .pip { border-color: #777; color: #bbb; }
.pip.movable { cursor: move; -webkit-touch-callout: none; -webkit-tap-highlight-color: transparent; }
.pip.picked { box-shadow: 0 0 0 3px #fff, 0 4px 14px 3px #000; touch-action: none; }
.pip.picked .handle { touch-action: none; }
.pip:focus { outline: 0; }
.pip:focus-visible { outline: 2px solid #fff; box-shadow: 0 0 0 5px #000; }
/* A handle lies mostly outside the window, so that a small one can still be dragged. */
.handle { --out: -20px; width: 30px; height: 30px; }
@container (max-height: 24px) { .handle { --out: -34px; } }
.pip.movable::before { content: ""; position: absolute; inset: -6px; }
.handle.left { left: var(--out); }
.handle.right { right: var(--out); scale: -1 1; }
.handle.top { top: var(--out); }
.handle.bottom { bottom: var(--out); transform: scaleY(-1); }
.handle.left.top, .handle.right.bottom { cursor: nwse-resize; }
.handle.left.bottom, .handle.right.top { cursor: nesw-resize; }
.handle::after {
  content: "";
  position: absolute;
  inset: 15px 3px 3px 15px;
  border: 2px solid var(--amber-color, #ffc107);
  border-radius: 50%;
  background: #fff;
  box-shadow: 0 1px 3px #0008;
}
.handle:not(.inner) { display: none; }
@media (hover: hover) {
  @container (min-height: 44px) { .pip:hover .handle { display: block; } }
}
`;
