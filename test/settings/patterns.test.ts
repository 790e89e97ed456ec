import { expect, it } from "vitest";
import { matchesBranch, matchesWildcard } from "../../src/settings/patterns.ts";

it.each([
  ["main", "topic/main", false],
  ["core", "core/v1", false],
  ["core/*", "core/v1/fix", false],
  ["core/**", "core/v1/fix", true],
  ["*", "core/v1", true],
  ["{core,c++}/v[0-9]*", "c++/v1.0", true],
])("takes the glob %j and the branch %j for %j", (glob, branch, expected) => {
  expect(matchesBranch(glob, branch)).toBe(expected);
});

it.each([
  ["dependabot[bot]", "Dependabot[bot]", true],
  ["dependabot[bot]", "dependabotb", false],
  ["*[bot]", "renovate[bot]", true],
  ["chore(deps)!: *", "chore(deps)!: bump a/b from 1..2", true],
  ["!wip*", "Add a flag", false],
  ["? fix", "🐛 fix", true],
  ["wip", "wipe", false],
  [`${"*a".repeat(100)}b`, "a".repeat(256), false],
])("takes wildcard case %# rightly", (pattern, text, expected) => {
  expect(matchesWildcard(pattern, text)).toBe(expected);
});
