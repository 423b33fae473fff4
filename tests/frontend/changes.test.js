import assert from "node:assert/strict";
import { test } from "node:test";

import { changes } from "../../custom_components/video_wall/frontend/model/changes.js";

test("only what the backup names, and differs, would change", () => {
  const present = { settings: { pip: true, color: 5, crop: { x: 1, y: 2 } } };
  const wanted = { settings: { pip: false, crop: { y: 2, x: 1 }, brightness: 3 } };
  assert.deepEqual(changes(present, wanted), [
    { unit: "", setting: "pip", from: true, to: false },
    { unit: "", setting: "brightness", from: undefined, to: 3 },
  ]);
});
