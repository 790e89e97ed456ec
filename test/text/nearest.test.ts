import { expect, it } from "vitest";
import { nearest } from "../../src/text/nearest.ts";

const BRANCHES = ["main", "gh-pages", "core/v6.0", "core/v7.0", "unity/v5.0"];

it.each([
  ["core/v7.1", ["core/v7.0", "core/v6.0"]],
  ["v5.0", ["unity/v5.0"]],
  ["core", ["core/v7.0", "core/v6.0"]],
  ["MAIN", ["main"]],
  ["mian", ["main"]],
  ["release", []],
  ["", []],
])("offers what %j may have meant", (word, expected) => {
  expect(nearest(word, BRANCHES, 3)).toEqual(expected);
});

it("stops at the count", () => {
  expect(nearest("core/v7.1", BRANCHES, 1)).toEqual(["core/v7.0"]);
});
