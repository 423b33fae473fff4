/** All of the card's styles. Colours and sizes come from the theme. */

import { CONTROLS } from "./controls.js";
import { DISPLAYS } from "./displays.js";
import { FRAME } from "./frame.js";
import { OVERLAYS } from "./overlays.js";
import { PICTURE } from "./picture.js";
import { PRESETS } from "./presets.js";
import { SHEET } from "./sheet.js";

export const STYLES = [
  FRAME,
  CONTROLS,
  PICTURE,
  DISPLAYS,
  OVERLAYS,
  SHEET,
  PRESETS,
].join("");
