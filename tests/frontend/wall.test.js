import assert from "node:assert/strict";
import { test } from "node:test";

import { Wall } from "../../custom_components/video_wall/frontend/model/wall.js";

const LINE = { hdmi: "HDMI", dvi: "DVI" };
const LABELS = {
  all: LINE,
  a: { hdmi: "Menu", dvi: "Camera" },
  b: { hdmi: "Match", dvi: "Camera" },
  // This one calls its DVI what the first calls its HDMI.
  c: { hdmi: "Match", dvi: "Menu" },
};

/** Return a chain whose displays show these inputs, and the calls that it makes. */
function chain(inputs) {
  const calls = [];
  const device = (name) => ({
    id: name === "all" ? "" : name,
    entities: { screen: { id: `media_player.${name}`, allowed: true } },
  });
  const states = Object.entries(LABELS).map(([name, labels]) => ({
    entity_id: `media_player.${name}`,
    state: "on",
    attributes: { source: labels[inputs[name]], source_list: Object.values(labels) },
  }));
  const hass = {
    states: Object.fromEntries(states.map((state) => [state.entity_id, state])),
    callService: async (_domain, _name, data, { entity_id }) =>
      calls.push([data.source, ...entity_id]),
  };
  const [all, ...units] = Object.keys(LABELS).map(device);
  const details = Object.fromEntries(
    units.map(({ id }) => [id, { held: [], labels: LABELS[id] }]),
  );
  const description = { line: all, target: all, units, presets: [], labels: LINE };
  return { wall: new Wall(hass, description, details), calls };
}

const names = (choice) => choice.options.map(({ label }) => label);

test("the whole line goes by the line's names", async () => {
  const { wall, calls } = chain({ a: "hdmi", b: "hdmi", c: "hdmi" });
  assert.deepEqual(names(wall.source()), ["HDMI", "DVI"]);
  assert.equal(wall.source().label, "HDMI");
  await wall.source().choose("dvi");
  assert.deepEqual(calls, [["DVI", "media_player.all"]]);
});

test("picked units go by their own names, where they agree", () => {
  const { wall } = chain({ a: "hdmi", b: "hdmi", c: "hdmi" });
  const [a, b] = wall.units;
  assert.equal(wall.source([a]).label, "Menu");
  assert.deepEqual(names(wall.source([a, b])), ["HDMI", "Camera"]);
});

test("one name for two inputs is not taken for one input", async () => {
  const { wall, calls } = chain({ a: "hdmi", b: "hdmi", c: "dvi" });
  const [a, b, c] = wall.units;
  assert.equal(wall.source([a, c]).shown.has("hdmi"), "mixed");
  await wall.source([a, c]).choose("dvi");
  await wall.source([b, c]).choose("hdmi");
  assert.deepEqual(calls, [
    ["Camera", "media_player.a"],
    ["Menu", "media_player.c"],
    ["Match", "media_player.b", "media_player.c"],
  ]);
});
