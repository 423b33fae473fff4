import assert from "node:assert/strict";
import { test } from "node:test";

import {
  fit,
  innerCorner,
  move,
  resize,
  standIn,
  withinMargin,
} from "../../custom_components/video_wall/frontend/geometry/window.js";

const rect = (x, y, width, height) => ({ x, y, width, height });
const HD = rect(0, 0, 1920, 1080);
const PIP = rect(1280, 64, 576, 324);
const FREE = { bounds: HD, guides: [], reach: 0 };
const SNAPPING = { bounds: HD, guides: [rect(0, 0, 960, 540)], reach: 20 };
const LOWER_LEFT = { x: -1, y: 1 };

test("a move keeps the size, and lands on even numbers", () => {
  assert.deepEqual(move(PIP, -100.7, 32.6, FREE), rect(1180, 96, 576, 324));
});

test("a move stops in the corner", () => {
  assert.deepEqual(move(PIP, 5000, 5000, FREE), rect(1344, 756, 576, 324));
  assert.deepEqual(move(PIP, -5000, -5000, FREE), rect(0, 0, 576, 324));
});

test("either edge snaps, to the bounds and to a guide, but only within reach", () => {
  assert.deepEqual(move(PIP, 50, -50, SNAPPING), rect(1344, 0, 576, 324));
  assert.deepEqual(move(PIP, -310, 140, SNAPPING), rect(960, 216, 576, 324));
  assert.deepEqual(move(PIP, 40, -40, SNAPPING), rect(1320, 24, 576, 324));
});

test("the margin is that of the position entity", () => {
  const limits = { ...SNAPPING, guides: [withinMargin(HD)] };
  assert.deepEqual(move(PIP, 9, 620, limits), rect(1280, 692, 576, 324));
});

test("a resize keeps the opposite corner and the aspect", () => {
  const grown = resize(PIP, LOWER_LEFT, -288, 10, FREE, true);
  assert.deepEqual(grown, rect(992, 64, 864, 486));
  const shrunk = resize(PIP, LOWER_LEFT, 0, -162, FREE, true);
  assert.deepEqual(shrunk, rect(1568, 64, 288, 162));
});

test("told otherwise, each side goes its own way", () => {
  assert.deepEqual(
    resize(PIP, LOWER_LEFT, -288, 10, FREE, false),
    rect(992, 64, 864, 334),
  );
});

test("the first side to reach the bounds stops both", () => {
  const grown = resize(rect(0, 540, 480, 270), { x: 1, y: 1 }, 5000, 0, FREE, true);
  assert.deepEqual(grown, rect(0, 540, 960, 540));
});

test("a resize snaps", () => {
  const grown = resize(rect(0, 0, 480, 270), { x: 1, y: 1 }, 470, 0, SNAPPING, true);
  assert.deepEqual(grown, rect(0, 0, 960, 540));
});

test("a window cannot vanish or turn inside out", () => {
  assert.deepEqual(
    resize(PIP, LOWER_LEFT, 5000, -5000, FREE, false),
    rect(1760, 64, 96, 54),
  );
});

test("odd bounds are kept from the inside", () => {
  assert.deepEqual(fit(HD, rect(1, 3, 100, 51)), rect(2, 4, 98, 50));
});

test("the inner corner faces the middle", () => {
  assert.deepEqual(innerCorner(PIP, HD), LOWER_LEFT);
  assert.deepEqual(innerCorner(rect(0, 800, 100, 100), HD), { x: 1, y: -1 });
});

test("no gesture gives a window that a model would refuse", () => {
  let seed = 1;
  const between = (least, most) => {
    seed = (seed * 48271) % 2147483647;
    return least + ((most - least) * seed) / 2147483647;
  };
  const sign = () => Math.sign(between(-1, 1));
  for (const bounds of [HD, rect(0, 0, 1366, 768), rect(33, 17, 385, 193)]) {
    const limits = { ...SNAPPING, bounds };
    let now = standIn(bounds);
    for (let step = 0; step < 2000; step++) {
      const [dx, dy] = [between(-900, 900), between(-900, 900)];
      const corner = { x: sign(), y: sign() };
      now =
        step % 2
          ? move(now, dx, dy, limits)
          : resize(now, corner, dx, dy, limits, sign() > 0);
      const told = JSON.stringify(now);
      assert.ok(
        Object.values(now).every((number) => number % 2 === 0),
        told,
      );
      assert.ok(now.width > 0 && now.height > 0, told);
      assert.ok(
        now.x >= bounds.x && now.x + now.width <= bounds.x + bounds.width,
        told,
      );
      assert.ok(
        now.y >= bounds.y && now.y + now.height <= bounds.y + bounds.height,
        told,
      );
    }
  }
});
