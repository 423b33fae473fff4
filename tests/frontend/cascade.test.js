import assert from "node:assert/strict";
import { test } from "node:test";

import { compose } from "../../custom_components/video_wall/frontend/geometry/cascade.js";
import {
  intersection,
  project,
} from "../../custom_components/video_wall/frontend/geometry/rect.js";

const rect = (x, y, width, height) => ({ x, y, width, height });
const HD = rect(0, 0, 1920, 1080);
const unit = (crop, output = HD) => ({
  canvas: { width: 1920, height: 1080 },
  area: output,
  leds: output,
  crop,
  output,
});
const frames = ({ panels }) => panels.map(({ frame }) => frame);

test("a lone unit is drawn as its LEDs, whatever it crops", () => {
  const [leds, frame] = [rect(64, 32, 640, 360), rect(0, 0, 640, 360)];
  const { wall, panels } = compose([unit(rect(0, 0, 960, 540), leds)]);
  assert.deepEqual([wall, panels], [frame, [{ frame, view: leds }]]);
});

test("crops place the tiles, and output windows give the scale", () => {
  const [narrow, wide] = [rect(0, 0, 400, 300), rect(8, 8, 1200, 300)];
  const drawn = compose([
    unit(rect(1440, 0, 480, 1080), narrow),
    unit(rect(0, 0, 1440, 1080), wide),
  ]);
  assert.ok(drawn.joined);
  assert.deepEqual(drawn.wall, rect(0, 0, 1600, 300));
  assert.deepEqual(drawn.panels, [
    { frame: rect(1200, 0, 400, 300), view: narrow },
    { frame: rect(0, 0, 1200, 300), view: wide },
  ]);
});

test("tiles may overlap a little, for blending", () => {
  assert.ok(
    compose([unit(rect(0, 0, 1000, 1080)), unit(rect(920, 0, 1000, 1080))]).joined,
  );
});

for (const [name, other] of Object.entries({
  "the same crop": unit(rect(0, 0, 960, 1080)),
  "no crop": unit(null),
  "an empty crop": unit(rect(960, 0, 0, 0)),
  "no picture": null,
})) {
  test(`with ${name}, the outputs stand side by side`, () => {
    const drawn = compose([unit(rect(0, 0, 960, 1080)), other]);
    assert.ok(!drawn.joined);
    assert.deepEqual(frames(drawn), [HD, { ...HD, x: 1958.4 }]);
  });
}

test("no units still have a shape", () => {
  assert.deepEqual(compose([]).wall, HD);
});

test("rectangles that only touch share nothing", () => {
  assert.equal(intersection(rect(0, 0, 10, 10), rect(10, 0, 10, 10)), null);
  assert.deepEqual(intersection(HD, rect(1900, -5, 50, 10)), rect(1900, 0, 20, 5));
});

test("a window keeps its relative place on another output", () => {
  const moved = project(rect(960, 540, 960, 540), HD, rect(100, 0, 960, 540));
  assert.deepEqual(moved, rect(580, 270, 480, 270));
});
