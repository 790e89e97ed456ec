import { z } from "zod";
import { isBranchName } from "../../commands/branches.ts";
import { hasOneStar } from "../patterns.ts";
import { listOf, pairsOf, recordOf, text, wholeNumber, flag } from "../values.ts";

const NOT_IN_A_BRANCH = "no spaces, final `.`, `..` or any of `~^:\\`";
const STAR_RULE = {
  error: "may have a `*` in a value only where the key's one wildcard is a `*`, as in `release/*: core/v*`",
};

const pattern = text().max(255, { error: "must hold names of at most 255 characters" });
const branchGlob = pattern.refine(
  (glob) => !glob.startsWith("!") && isBranchName(glob.replace(/[*?[]/g, "x")),
  {
    error: `must hold branches or globs, one an item, with no leading \`!\`, ${NOT_IN_A_BRANCH}`,
  },
);
const template = pattern.refine((name) => isBranchName(name.replaceAll("*", "x")), {
  error: `must lead to names of branches, with no wildcard but \`*\`, ${NOT_IN_A_BRANCH}`,
});
const groupName = text().refine(isBranchName, {
  error: `must have names that a branch could have: no wildcards, ${NOT_IN_A_BRANCH}`,
});

export const branches = z.object({
  groups: recordOf(
    groupName,
    listOf(branchGlob),
    "must map names to branches, such as `sdks: [unity/v5.0, unreal/*]`",
  )
    .default({})
    .describe("Names, each with the docs branches or globs that it stands for."),
  by_base: pairsOf(
    branchGlob,
    listOf(template),
    "must map base branches to docs branches, such as `release/*: core/v*`",
  )
    .refine((pairs) => pairs.every(canFillStars), STAR_RULE)
    .default([])
    .describe(
      "Globs of the source PR's base branch, each with its docs branches or groups. The first match wins.",
    ),
  versions: recordOf(pattern, template, "must map Mike versions to branches, such as `CLI-*: core/v*`")
    .refine((versions) => Object.entries(versions).every(canFillStars), STAR_RULE)
    .default({})
    .describe("Mike versions or aliases, each with the docs branch that it is built from."),
  versions_branch: text()
    .refine(isBranchName, { error: `must be a branch's name: no wildcards, ${NOT_IN_A_BRANCH}` })
    .default("gh-pages")
    .describe("The branch that holds Mike's `versions.json`."),
});

const runs = wholeNumber(0, 100_000).optional();

export const policy = z.object({
  branches: listOf(branchGlob)
    .default([])
    .describe("Globs of the docs branches that may be targeted. Empty allows all."),
  approvals: wholeNumber(0, 100).default(0).describe("Approvals that the source PR needs first."),
  passing_ci: flag().default(false).describe("The source PR's checks must have passed first."),
  runs_per_day: runs.describe("Runs a day for the repository. Unset: no limit."),
  runs_per_person_per_day: runs.describe("Runs a day for each person. Unset: no limit."),
});

function canFillStars([key, value]: [string, string | string[]]): boolean {
  return hasOneStar(key) || ![value].flat().some((name) => name.includes("*"));
}
