import assert from "node:assert/strict";
import { test } from "node:test";

import { Stroke } from "../../custom_components/video_wall/frontend/geometry/stroke.js";

/** The way is a list of `dx,dy` and `hold`. */
function outcome(grip, way) {
  const stroke = new Stroke(grip, 10);
  for (const step of way.split(" ")) {
    if (step === "hold") stroke.hold();
    else stroke.moveTo(...step.split(",").map(Number));
  }
  return stroke.state;
}

for (const [name, grip, way, state] of [
  ["a tap wobbles", "sideways", "4,6 -3,2", "resting"],
  ["a level drag", "sideways", "20,3 150,30", "dragging"],
  ["a drag out and back", "sideways", "100,10 0,25", "dragging"],
  ["a diagonal", "sideways", "20,18", "scrolling"],
  ["a swipe that curves away", "sideways", "30,2 60,-45", "scrolling"],
  ["a long swipe that leaves the slider", "sideways", "200,10 240,-80", "scrolling"],
  ["a scroll that levels out", "sideways", "2,20 200,20", "scrolling"],
  ["a hold on a slider", "sideways", "hold 0,40", "scrolling"],
  ["a swipe over a window", "hold", "40,0 hold 80,0", "scrolling"],
  ["a hold on a window", "hold", "3,3 hold 0,80", "dragging"],
  ["a window that is picked up", "free", "0,80 0,0", "dragging"],
]) {
  test(`${name} is ${state}`, () => assert.equal(outcome(grip, way), state));
}
