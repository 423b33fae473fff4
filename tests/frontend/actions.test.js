import assert from "node:assert/strict";
import { test } from "node:test";

import { explain } from "../../custom_components/video_wall/frontend/model/actions.js";

const MESSAGES = {
  some_failed: "未执行：{units}。{cause}",
  unfinished: "{device} 中途停止。{cause}",
  no_reply: "{device} 没有应答。",
};
const localize = (path, values) =>
  (MESSAGES[path.split(".")[3]] ?? "").replace(/\{(\w+)\}/g, (_, name) => values[name]);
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
