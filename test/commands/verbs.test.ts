import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { mayBeUrgent, parseCommand } from "../../src/commands/parse.ts";

const correct = (wrong, missed = []) => ({ kind: "correct", wrong, missed });
const SUGGESTION = "```suggestion\n  two  spaces\n--\n@docNerd cancel\n```";

describe("guidance", () => {
  it.each([
    [" and then merge it", "then merge it"],
    [". And tell me", "And tell me"],
    [", focus on `--plan`", "focus on `--plan`"],
    [" and stress the new flag", "stress the new flag"],
    ["—keep it short, please", "keep it short, please"],
    [": --plan is new", "--plan is new"],
    [
      " - **only** __init__.py, List<T> and [this](https://a.example/b)",
      "**only** __init__.py, List<T> and [this](https://a.example/b)",
    ],
    ["\n\n- one\n- two\n\nThen <kbd>Esc</kbd>.", "- one\n- two\n\nThen `Esc`."],
    ["\n> Earlier words\n\nMine <!-- hidden --><img alt='hidden'>only ~~not this~~", "Mine only"],
    ["\r\nBe brief.\r\n-- \r\nAda\r\nAcme", "Be brief."],
    ["\nBe brief.\n\nBest regards,\nAda Lovelace\nAcme", "Be brief."],
    ["\nBe brief.\n\nOn Tue, 3 Mar 2026, Ada <ada@a.example>\nwrote:\n\n> Old", "Be brief."],
    ["\nOn Windows 11 it differs.\nOn Tuesday Ada wrote:\n> Old", "On Windows 11 it differs."],
    [" Be brief.\n@docNerd doc for v1\nNo tables.", "Be brief.\n\nNo tables."],
  ])("follows the branches in %j", (rest, guidance) => {
    expect(parseCommand(`Before. @docNerd doc for v1${rest}`)).toEqual({
      kind: "doc",
      branches: ["v1"],
      guidance,
    });
  });

  it.each([
    ", please",
    " thanks! 🙏",
    " when you have a chance, thank you :pray:",
    "\n\nThanks,\nAda",
    "\ncc @ada",
  ])("is absent from %j", (rest) => {
    expect(parseCommand(`**@docNerd doc for v1**${rest}`)).toStrictEqual({ kind: "doc", branches: ["v1"] });
  });

  it("takes no branch from the list", () => {
    expect(parseCommand("@docNerd doc for v1, next and dev with care").branches).toEqual([
      "v1",
      "next",
      "dev",
    ]);
  });

  it("is clipped between characters", () => {
    expect(parseCommand(`@docNerd revise x${"😀".repeat(3000)}`).instruction).toBe(`x${"😀".repeat(1999)}`);
  });
});

describe("verbs", () => {
  it.each([
    [
      "@docNerd please preview for v1 and v2: be brief",
      { kind: "preview", branches: ["v1", "v2"], guidance: "be brief" },
    ],
    [
      "@docNerd preview for v1\n@docNerd doc for v2",
      { kind: "preview", branches: ["v1"], guidance: "@docNerd doc for v2" },
    ],
    [
      "**@docNerd, revise:** say @docNerd doc for v1",
      { kind: "revise", instruction: "say @docNerd doc for v1" },
    ],
    [`@docNerd revise\n${SUGGESTION}`, { kind: "revise", instruction: SUGGESTION }],
    ["@docNerd revise\n```suggestion\n```", { kind: "revise", instruction: "```suggestion\n```" }],
    ["@docNerd wrong page docs/a.md.", correct(["docs/a.md"])],
    ["@docNerd missed pages: `a b.md`, “c.md”, and **./d.md**", correct([], ["a b.md", "c.md", "d.md"])],
    ["@docNerd wrong page a.md and missed page api/__init__.md", correct(["a.md"], ["api/__init__.md"])],
    [
      "@docNerd wrong pages:\n- a.md\n- [b.md](https://a.example)\n\n@docNerd missed page c.md",
      correct(["a.md", "b.md"], ["c.md"]),
    ],
    ["@docNerd wrong page a.md, b.md is the one", correct(["a.md"])],
    ["@docNerd wrong page a.md\nb.md too? Not `missed page c.md`.", correct(["a.md"])],
  ])("reads %j", (body, expected) => {
    expect(parseCommand(body)).toEqual(expected);
  });

  it.each([
    ["@docNerd status?", "status"],
    ["Hey @docNerd, STATUS please", "status"],
    ["Wrong branch, sorry. @docNerd cancel", "cancel"],
    ["@docNerd please cancel. Then @docNerd doc for v2", "cancel"],
    ["@docNerd cancel\r\n\r\nSent from my phone", "cancel"],
    ["@docNerd status codes look wrong", "help"],
    ["@docNerd cancel is broken", "help"],
    ["@docNerd cancel `v1`", "help"],
    ["Never type @docNerd cancel.", "help"],
    ["@docNerd revise, please!", "help"],
    ["@docNerd revised text looks fine", "help"],
    ["@docNerd preview for", "help"],
    ["@docNerd wrong page was edited", "help"],
    ["@docNerd status codes changed. @docNerd doc for v1", "doc"],
    ["> @docNerd cancel", "ignore"],
  ])("takes %j for %s", (body, kind) => {
    expect(parseCommand(body).kind).toBe(kind);
  });

  it.each([
    ["/docs for", "/docs status", "status"],
    ["/docs", "/docs status", "status"],
    ["/docs", "/docs status codes look wrong", "help"],
    ["/docs", "/docs `status`", "doc"],
    ["/docs", "/docs status-page", "doc"],
    ["/docs", "/docs preview for v1", "preview"],
    ["@bot revise for", "@bot revise for v1", "doc"],
    ["write docs for", "write status", "ignore"],
    ["write docs for", "@docNerd cancel", "ignore"],
  ])("under the phrase %j, takes %j for %s", (triggerPhrase, body, kind) => {
    expect(parseCommand(body, { triggerPhrase }).kind).toBe(kind);
  });
});

describe("mayBeUrgent", () => {
  it("passes whatever parses as status or cancel", () => {
    const noise = fc.constantFrom("", "", "**", "\u200b", "<!-- x -->", "<b>", "~~x~~", ",", " please");
    const verb = fc.constantFrom("status", "CANCEL", "c&#97;ncel", "sta*t*us");
    const property = fc.property(noise, noise, verb, noise, (before, between, word, after) => {
      const body = `${before}/c++${between} ${word}${after}`;
      fc.pre(["status", "cancel"].includes(parseCommand(body, { triggerPhrase: "/c++ for" }).kind));
      expect(mayBeUrgent(body)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it("passes help, and little else", () => {
    const bodies = [
      "@bot, help",
      "status",
      "@ada thanks for the help",
      "@docNerd doc for status",
      "> @bot cancel",
    ];
    expect(bodies.filter(mayBeUrgent)).toEqual(["@bot, help"]);
  });
});
