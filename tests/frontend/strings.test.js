import assert from "node:assert/strict";
import { test } from "node:test";

import { EN } from "../../custom_components/video_wall/frontend/strings/en.js";
import { translator } from "../../custom_components/video_wall/frontend/strings/index.js";
import { ZH_HANS } from "../../custom_components/video_wall/frontend/strings/zh-hans.js";

const blanks = (texts) =>
  Object.entries(texts).map(([key, text]) => [key, text.match(/\{\w+\}/g)?.sort()]);

test("Chinese has every text, with the same blanks", () => {
  assert.deepEqual(blanks(ZH_HANS), blanks(EN));
  assert.deepEqual(
    Object.keys(EN).filter((key) => EN[key] === ZH_HANS[key]),
    [],
  );
});

test("another language gets English, and a name is filled in as it is", () => {
  const text = translator("de")("pip_window", { source: "$& {source}" });
  assert.equal(text, "PIP window: $& {source}");
});
