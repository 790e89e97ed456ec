import { readFileSync } from "node:fs";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { isBranchName } from "../../src/commands/branches.ts";
import { mayBeCommand, parseCommand } from "../../src/commands/parse.ts";

const triggers = JSON.parse(readFileSync(new URL("../../fixtures/triggers.json", import.meta.url), "utf8"));
const doc = (...branches) => ({ kind: "doc", branches });
const HELP = { kind: "help" };
const IGNORE = { kind: "ignore" };

describe("parseCommand", () => {
  it.each(triggers)("$why", ({ body, expect: expected }) => {
    const { guidance, ...command } = parseCommand(body);
    expect(command).toEqual(expected);
    expect(guidance).toBe(body.includes("The new flag") ? "The new flag matters most." : undefined);
    expect(parseCommand(body, { triggerPhrase: "@docNerd, doc for" })).toEqual(parseCommand(body));
  });

  it("works as a callback of map", () => {
    expect(triggers.map(({ body }) => body).map(parseCommand)).toMatchObject(
      triggers.map((each) => each.expect),
    );
  });

  it.each([
    ["@docNerd doc for main, please", doc("main")],
    ["@docNerd doc for main, `please`", doc("main", "please")],
    ["@docNerd doc for the branch main", doc("main")],
    ["**@docNerd**\tdoc for my_big_branch", doc("my_big_branch")],
    ["(@docNerd doc for v1)", doc("v1")],
    ["@docNerd doc for v1, v1, @docNerd doc for v2\n@docNerd doc for v1", doc("v1", "v2")],
    ["<!-- note --> @docNerd doc for v1", doc("v1")],
    ["@docNerd doc for this PR", HELP],
    ["@docNerd doc for\nThanks", HELP],
    ["@docNerd doc for v1/../v2", HELP],
    ["Try <code>@docNerd doc for v1</code> or ~~@docNerd doc for v2~~", IGNORE],
    ["Fine <!-- @docNerd doc for v1 -->", IGNORE],
    ["Like so:\n\n    @docNerd doc for v1", IGNORE],
    ["Done.\r\n\r\nFrom: A\r\nSent: Monday\r\n\r\n@docNerd doc for v1", IGNORE],
    ["@docnerd/writers, see https://example.com/@docnerd", IGNORE],
  ])("reads %j", (body, expected) => {
    expect(parseCommand(body)).toEqual(expected);
  });

  it("takes ten branches and no more", () => {
    const ask = (length) =>
      parseCommand(`@docNerd doc for ${Array.from({ length }, (_, i) => `v${i}`).join(", ")}`);
    expect(ask(10).kind).toBe("doc");
    expect(ask(11)).toEqual({ kind: "too-many-branches", count: 11 });
  });

  it.each([
    ["/docs for", "/Docs for v1", doc("v1")],
    ["/docs for", "/docs", HELP],
    ["/docs for", "@docNerd, doc for v1", IGNORE],
    ["/docs for", "see src/docs for more, or /docs/a.md", IGNORE],
    ["/docs", "/docs v1 and v2", doc("v1", "v2")],
    ["hey @bot (c++) for", "Hey, @bot (c++) for v1", doc("v1")],
    ["write docs for", "Write docs for v1", doc("v1")],
    ["write docs for", "write it", IGNORE],
  ])("under the phrase %j, reads %j", (triggerPhrase, body, expected) => {
    expect(parseCommand(body, { triggerPhrase })).toEqual(expected);
  });

  it("yields only names that git accepts, and only where the cheap filter passes", () => {
    const piece = fc.constantFrom(
      ...'@docNerd| doc for |v1|/|..|, |`|"|\n|> |*|_|<b>|<|\\|&#64;docNerd'.split("|"),
    );
    const property = fc.property(fc.array(piece), (pieces) => {
      const body = pieces.join("");
      const command = parseCommand(body);
      if (command.kind !== "ignore") expect(mayBeCommand(body)).toBe(true);
      if (command.kind === "doc") expect(command.branches.every(isBranchName)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

it("drops comments that call nobody", () => {
  expect(["LGTM", "a@example.com", "https://example.com/a and/or ./b"].filter(mayBeCommand)).toEqual([]);
});
