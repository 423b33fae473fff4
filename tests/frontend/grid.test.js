import assert from "node:assert/strict";
import { test } from "node:test";

import {
  complete,
  cropped,
  displayAt,
  put,
  rowsOf,
  withColumns,
} from "../../custom_components/video_wall/frontend/geometry/grid.js";

/** Rows of letters, with a dot for a gap. */
function grid(...rows) {
  const cells = rows.flatMap((text, row) =>
    [...text].map((id, column) => [id, { column, row }]),
  );
  return {
    columns: rows[0].length,
    places: Object.fromEntries(cells.filter(([id]) => id !== ".")),
  };
}

test("at first the grid is as square as it can be", () => {
  assert.deepEqual(complete([..."abcde"], null), grid("abc", "de."));
  assert.deepEqual(complete([], null), grid("."));
});

test("a new display goes after the last, and one that has gone leaves a gap", () => {
  assert.deepEqual(complete([..."acd"], grid("a.b", "..c")), grid("a..", "..c", "d.."));
});

test("after the last row, a new display takes the first gap", () => {
  const stored = {
    columns: 1,
    places: { a: { column: 0, row: 0 }, b: { column: 0, row: 63 } },
  };
  assert.deepEqual(complete([..."abc"], stored).places.c, { column: 0, row: 1 });
});

test("a full grid flows into a new width, in its own order", () => {
  assert.deepEqual(withColumns(grid("dc", "ba"), 3), grid("dcb", "a.."));
});

test("a grid with gaps keeps what still fits", () => {
  assert.deepEqual(withColumns(grid("a.b", "c.."), 4), grid("a.b.", "c..."));
  assert.deepEqual(withColumns(grid("a.b", "c.."), 2), grid("a.", "cb"));
});

test("a display moves into a gap, or changes places", () => {
  assert.deepEqual(put(grid("ab"), "a", { column: 1, row: 1 }), grid(".b", ".a"));
  assert.deepEqual(put(grid("ab"), "a", { column: 1, row: 0 }), grid("ba"));
  assert.deepEqual(put(grid("ab"), "a", { column: 0, row: 0 }), grid("ab"));
});

test("a display cannot leave the grid", () => {
  for (const [column, row] of [
    [-1, 0],
    [2, 0],
    [0, -1],
    [0, 64],
  ]) {
    assert.deepEqual(put(grid("ab"), "a", { column, row }), grid("ab"));
  }
});

test("rows and cells are looked up", () => {
  const hung = grid("a.", "..", ".b");
  assert.equal(rowsOf(hung), 3);
  assert.equal(displayAt(hung, { column: 1, row: 2 }), "b");
  assert.equal(displayAt(hung, { column: 1, row: 0 }), undefined);
});

test("a part of a grid loses its empty rows and columns", () => {
  const places = { a: { column: 10, row: 2 }, b: { column: 2, row: 5 } };
  assert.deepEqual(cropped({ columns: 12, places }), {
    columns: 2,
    places: { a: { column: 1, row: 0 }, b: { column: 0, row: 1 } },
  });
});
