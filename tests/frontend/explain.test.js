import assert from "node:assert/strict";
import { test } from "node:test";

import { explain } from "../../custom_components/video_wall/frontend/model/explain.js";

const MESSAGES = {
  some_failed: "未执行：{units}。{cause}",
  unfinished: "{device} 中途停止。{cause}",
  quoting: "{left}；{found}；{device}",
  no_reply: "{device} 没有应答。",
};
const NAMES = {
  "entity.number.brightness.name": "亮度",
  "selector.model.options.lvp919": "VDWALL LVP919",
};
const localize = (path, values) => {
  const [, , category, ...rest] = path.split(".");
  const text =
    category === "exceptions"
      ? MESSAGES[rest[0]]
      : NAMES[[category, ...rest].join(".")];
  return (text ?? "").replace(/\{(\w+)\}/g, (_, name) => values[name]);
};
const hass = { language: "zh-Hans", loadBackendTranslation: async () => localize };

const failure = (placeholders) => ({
  translation_domain: "video_wall",
  translation_key: "some_failed",
  translation_placeholders: { units: "Left", cause: "In English.", ...placeholders },
});

test("a cause, and its own cause, are in the user's language", async () => {
  const error = failure({
    "cause.translation_key": "unfinished",
    "cause.device": "Left",
    "cause.cause": "In English.",
    "cause.cause.translation_key": "no_reply",
    "cause.cause.device": "{Left}",
  });
  assert.equal(
    await explain(hass, error),
    "未执行：Left。Left 中途停止。{Left} 没有应答。",
  );
});

test("a cause that has no translation stays as the server gave it", async () => {
  const error = failure({ "cause.translation_key": "new" });
  assert.equal(await explain(hass, error), "未执行：Left。In English.");
});

test("keys become names, and the owner's names stay as they are", async () => {
  const error = failure({
    left: "Brightness, Output window",
    "left.keys": "brightness, output_window",
    found: "lvp919",
    device: "pip_sub_1, x",
  });
  assert.equal(
    await explain(hass, { ...error, translation_key: "quoting" }),
    "亮度、输出窗口；VDWALL LVP919；pip_sub_1, x",
  );
});

test("the words of a parser, a schema or the socket are not shown", async () => {
  for (const [error, words] of [
    [{ ...failure({ line: "3" }), translation_key: "bad_document" }, /第 3 行/],
    [{ code: "invalid_format", message: "expected int @ data['x']" }, /^操作未成功/],
    [new TypeError("undefined is not a function"), /^操作未成功/],
    [{ error: { code: 3, message: "Connection lost" } }, /连接已断开/],
  ]) {
    assert.match(await explain(hass, error), words);
  }
});
