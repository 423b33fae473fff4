/** A picture for the source computer, in which a misplaced pixel shows on the wall. */

import { h } from "../dom.js";
import { downloadFile } from "../download.js";
import { listenerOf } from "../drag.js";
import { whole } from "../geometry/rect.js";
import { Refusal } from "../model/explain.js";
import { button } from "./widgets.js";

/** @import { Context, Rect, Size } from "../types.js" */

/** In pixels. Most LED modules are a multiple of half of it. */
const PITCH = 64;
const TILE_COLORS = ["#0ff", "#ff0", "#f0f", "#0f0"];

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Rect} rect
 * @param {string} color
 */
function outline(pen, { x, y, width, height }, color) {
  pen.strokeStyle = color;
  pen.strokeRect(
    Math.round(x) + 0.5,
    Math.round(y) + 0.5,
    Math.round(width) - 1,
    Math.round(height) - 1,
  );
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Rect[]} parts What each tile shows.
 */
function draw(canvas, parts) {
  const pen = canvas.getContext("2d");
  if (!pen) return;
  const { width, height } = canvas;
  pen.fillRect(0, 0, width, height);
  pen.fillStyle = "#666";
  for (let x = PITCH; x < width; x += PITCH) pen.fillRect(x, 0, 1, height);
  for (let y = PITCH; y < height; y += PITCH) pen.fillRect(0, y, width, 1);
  pen.textAlign = "center";
  pen.textBaseline = "middle";
  parts.forEach((part, index) => {
    const color = TILE_COLORS[index % TILE_COLORS.length] ?? "";
    // Tiles that show the same part share one label.
    const same = parts.flatMap((other, at) =>
      JSON.stringify(other) === JSON.stringify(part) ? at + 1 : [],
    );
    if (same[0] !== index + 1) return;
    outline(pen, part, color);
    pen.fillStyle = color;
    pen.font = `bold ${Math.min(part.width, part.height) / 2.5}px sans-serif`;
    pen.fillText(
      same.join(" "),
      part.x + part.width / 2,
      part.y + part.height / 2,
      part.width * 0.8,
    );
  });
  outline(pen, whole(canvas), "#fff");
}

/**
 * @param {Context} context
 * @param {Size} size
 * @param {Rect[]} parts
 */
export function testPattern({ wall, t, run }, { width, height }, parts) {
  /** @param {Event} event */
  const frameOf = (event) =>
    listenerOf(event).closest(".pattern")?.querySelector(".frame");
  /** @param {Event} event */
  const save = (event) => {
    const canvas = frameOf(event)?.querySelector("canvas");
    run(async () => {
      const png = await new Promise((resolve) => canvas?.toBlob(resolve));
      if (!png) throw new Refusal(t("pattern_too_large"));
      downloadFile(wall.name, `test pattern ${width}x${height}`, "png", png);
    });
  };
  return h(
    "div",
    { class: "column pattern" },
    // The frame stays on the full screen while a change of the tiles replaces its canvas.
    h(
      "div",
      {
        class: "frame",
        onclick: () => document.fullscreenElement && document.exitFullscreen(),
      },
      h("canvas", {
        key: JSON.stringify([width, height, parts]),
        width,
        height,
        role: "img",
        "aria-label": t("test_pattern"),
        mounted: (/** @type {HTMLCanvasElement} */ canvas) => draw(canvas, parts),
      }),
    ),
    h(
      "div",
      { class: "toggles" },
      button(t("download"), { icon: "download", onclick: save }),
      document.fullscreenEnabled &&
        button(t("full_screen"), {
          icon: "fullscreen",
          onclick: (/** @type {Event} */ event) => {
            const frame = frameOf(event);
            run(async () => frame?.requestFullscreen());
          },
        }),
    ),
  );
}
