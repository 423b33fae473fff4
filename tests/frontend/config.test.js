import assert from "node:assert/strict";
import { test } from "node:test";

import { readConfig } from "../../custom_components/video_wall/frontend/model/config.js";

globalThis.document = { documentElement: { lang: "en" } };

const fadeOf = (fade) => readConfig({ entity: "media_player.wall", fade }).fade;

test("without a fade there is a cut", () => {
  assert.deepEqual([undefined, null, "", 0].map(fadeOf), [0, 0, 0, 0]);
});

test("a fade is read as people type it", () => {
  for (const fade of [1.5, "1.5", "1,5", " 1.5 s", "1.5 Seconds", "１．５秒"]) {
    assert.equal(fadeOf(fade), 1.5);
  }
});

test("a fade that is no time in range is refused", () => {
  for (const fade of [-1, 3601, "slow", "2 min", true, { seconds: 2 }]) {
    assert.throws(() => fadeOf(fade), /seconds, from 0 to 3600/);
  }
});

test("the entity must be a player", () => {
  assert.throws(() => readConfig({ entity: "light.wall" }), /media player/);
});
