import assert from "node:assert/strict";
import { test } from "node:test";

import { uncovered } from "../../custom_components/video_wall/frontend/geometry/rect.js";

const rect = (x, y, width, height) => ({ x, y, width, height });
const TILE = rect(100, 100, 1600, 900);

test("a label has all of a tile that nothing covers", () => {
  assert.deepEqual(uncovered(TILE, null), TILE);
  assert.deepEqual(uncovered(TILE, rect(1700, 100, 400, 300)), TILE);
});

test("a label moves to the roomiest side of a cover", () => {
  for (const [cover, strip] of [
    [rect(1200, 150, 400, 400), rect(100, 100, 1100, 900)],
    [rect(0, 0, 500, 600), rect(500, 100, 1200, 900)],
    [rect(200, 800, 1400, 100), rect(100, 100, 1600, 700)],
    [rect(200, 0, 1400, 300), rect(100, 300, 1600, 700)],
  ]) {
    assert.deepEqual(uncovered(TILE, cover), strip);
  }
});

test("a tile that is all covered has no room for a label", () => {
  assert.equal(uncovered(TILE, rect(0, 0, 1920, 1080)).width, 0);
});
