import assert from "node:assert/strict";
import { test } from "node:test";
import { setImmediate as settle } from "node:timers/promises";

import {
  gridOf,
  layoutsFor,
} from "../../custom_components/video_wall/frontend/geometry/cascade.js";
import { Outbox } from "../../custom_components/video_wall/frontend/model/outbox.js";
import { typedNumber } from "../../custom_components/video_wall/frontend/model/typed-number.js";

test("a number is read as people write it, and nothing else is", () => {
  for (const text of [
    "1152",
    " 1152 px",
    "１１５２",
    "1,152",
    "1.152",
    "1 152",
    "+1152",
  ]) {
    assert.equal(typedNumber(text), 1152, text);
  }
  for (const text of ["", "-1", "6.5", "0.500", "1e3", "0x10", "1152x576", "wide"]) {
    assert.ok(Number.isNaN(typedNumber(text)), text);
  }
});

test("crops make a grid only if they follow each other row by row", () => {
  const at = (...places) => places.map(([x, y]) => ({ x, y, width: 100, height: 100 }));
  assert.deepEqual(gridOf(at([0, 0], [99, 1], [0, 100], [100, 100])), {
    columns: 2,
    rows: 2,
  });
  assert.deepEqual(gridOf(at([0, 0], [0, 100], [0, 200])), { columns: 1, rows: 3 });
  for (const crops of [
    at([0, 0]),
    at([0, 0], [0, 0]),
    at([100, 0], [0, 0]),
    at([0, 0], [100, 0], [0, 100]),
    at([0, 0], [0, 100], [100, 0], [100, 100]),
  ]) {
    assert.equal(gridOf(crops), null);
  }
  assert.deepEqual(layoutsFor(4), ["4x1", "2x2", "1x4"]);
});

test("nudges overlap, and of the cuts that wait for them only the last is made", async () => {
  const [outbox, started, ends] = [new Outbox(), [], {}];
  const work = (name) => () =>
    new Promise((resolve, reject) => {
      started.push(name);
      ends[name] = { resolve, reject };
    });
  const refused = assert.rejects(outbox.send(work("left")));
  outbox.send(work("top"));
  const cuts = ["narrow", "wide"].map((name) => outbox.sendAlone("tiles", work(name)));
  outbox.send(work("last"));
  await settle();
  assert.deepEqual(started, ["left", "top"]);

  ends.left.reject(new Error());
  ends.top.resolve();
  await settle();
  assert.deepEqual(started, ["left", "top", "wide"]);

  ends.wide.resolve("cut");
  assert.deepEqual(await Promise.all([...cuts, refused]), ["cut", "cut", undefined]);
  await settle();
  assert.equal(started.at(-1), "last");
});
