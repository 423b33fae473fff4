import assert from "node:assert/strict";
import { test } from "node:test";

import {
  darkUnits,
  renewal,
  saveLook,
} from "../../custom_components/video_wall/frontend/model/saving.js";
import { Wall } from "../../custom_components/video_wall/frontend/model/wall.js";

/** Return a chain whose displays are in these states. */
function chain(displays, hass = {}) {
  const device = (id) => ({
    id,
    device_name: id,
    entities: { screen: { id: `media_player.${id}`, allowed: true } },
  });
  const all = Object.entries({ "": { state: "on" }, ...displays });
  const states = Object.fromEntries(
    all.map(([id, { state }]) => [`media_player.${id}`, { state, attributes: {} }]),
  );
  const units = Object.keys(displays).map(device);
  const line = device("");
  const description = { kind: "displays", line, target: line, units, sections: [] };
  return new Wall({ language: "en", states, ...hass }, description, displays);
}

const ON = { state: "on" };
const ids = (units) => units.map(({ id }) => id);

test("a look is dark only in the parts and units that are saved", () => {
  const wall = chain({ a: ON, b: { ...ON, dark: true }, c: { state: "off" } });
  assert.deepEqual(ids(darkUnits(wall, { units: [] })), ["b", "c"]);
  assert.deepEqual(ids(darkUnits(wall, { units: [], parts: ["power"] })), ["c"]);
  assert.deepEqual(darkUnits(wall, { units: [], parts: ["source"] }), []);
  assert.deepEqual(darkUnits(wall, { units: wall.unitsOf(["a"]) }), []);
});

test("a display in standby does not keep a black-out from showing", () => {
  const [black, off] = [{ ...ON, black: true }, { state: "off" }];
  assert.equal(chain({ a: black, b: off }).isBlack, true);
  assert.equal(chain({ a: black, b: ON }).isBlack, "mixed");
  assert.equal(chain({ a: off }).isBlack, false);
});

test("an update never drops one of a preset's units", async () => {
  const wall = chain({ a: ON, b: { state: "unavailable" }, c: ON });
  const preset = { saved_as: "Bar", parts: ["source"], looks: { a: {}, b: {} } };
  const save = renewal(wall, preset);
  assert.deepEqual([ids(save.units), save.parts], [["a", "b"], ["source"]]);
  await assert.rejects(saveLook(wall, save, null), /b does not answer/);
  assert.equal(renewal(wall, { ...preset, has_unseen: true }), null);
  assert.deepEqual(renewal(wall, { ...preset, whole: true }).units, []);
});

test("there is something to undo if the preset has changed, even after an error", async (t) => {
  const changed = t.mock.fn();
  const wall = chain(
    { a: ON },
    {
      callWS: async () => ({ revision: "new" }),
      callService: () => Promise.reject(new Error("One unit failed")),
    },
  );
  for (const [revision, count] of [
    ["new", 0],
    ["old", 1],
  ]) {
    await assert.rejects(saveLook(wall, { units: [] }, { revision }, changed));
    assert.equal(changed.mock.callCount(), count);
  }
});
