import { describe, expect, it } from "vitest";
import { editStyleFindings, pageStyleFindings } from "../../src/checks/style/style.ts";

const rules = (more = {}) => ({
  groups: [],
  requiredSections: [],
  preferredTerms: new Map([
    ["config", "configuration"],
    ["github", "GitHub"],
    ["Acme", "Acme Cloud"],
  ]),
  bannedTerms: ["simply", "of course"],
  allowsNewPages: true,
  ...more,
});
const brief = (findings) => findings.map(({ check, line }) => `${check}:${line}`);
const onPage = (text, more = {}) => brief(pageStyleFindings({ path: "a.md", text }, rules(more)));
const onEdit = (original, text, more = {}) =>
  brief(editStyleFindings({ path: "a.md", original, text }, rules(more)));

describe("terms", () => {
  it("finds whole words in any case, and phrases across a wrapped line", () => {
    expect(onPage("_Simply_ run it. It is, of\r\ncourse, in the Config.\r\n\r\nSee Github.")).toEqual([
      "banned-term:1",
      "banned-term:1",
      "preferred-term:2",
      "preferred-term:4",
    ]);
  });

  it.each([
    "The configuration is in config.yaml, on GitHub, for Acme Cloud.",
    "Run `simply` with --config.",
    "```\nsimply\n```",
    "[a](simply) and [b][config] at https://a.org/?simply\n\n[config]: simply",
    'An <a title="simply">element</a> <!-- simply --> <code>config</code>',
    "---\ntitle: simply\n---\n\n::: config\n\n!!! config",
  ])("leaves alone %j", (text) => {
    expect(onPage(text)).toEqual([]);
  });

  it("blames an edit only for the uses that it adds", () => {
    expect(onEdit("Simply run it.\n", "Simply run it twice.\n")).toEqual([]);
    expect(onEdit("Simply run it.\n", "Simply run it.\n\nSimply stop.\n")).toEqual(["banned-term:3"]);
  });
});

describe("sentence length", () => {
  const limit = { sentenceMaxWords: 7 };

  it("reads on past abbreviations and versions, and counts a code span once", () => {
    expect(onPage("Use a release, e.g. v7.1 or any later one.", limit)).toEqual(["sentence-length:1"]);
    expect(onPage("Run `a b c d e f g h` now. Then wait for it to end.", limit)).toEqual([]);
  });

  it("excuses a sentence that was long before", () => {
    const long = "One two three four five six seven eight.\n";
    expect(onEdit(long, long.replace("eight", "eight nine"), limit)).toEqual([]);
    expect(onEdit("One two.\n", long, limit)).toEqual(["sentence-length:1"]);
  });
});

describe("headings", () => {
  it("allows acronyms, code and the page's own names in sentence case", () => {
    const page = "# Use the CLI with Docker and `Foo`\n\nIt runs in Docker.\n\n## Getting Started\n";
    expect(onPage(page, { headingStyle: "sentence_case" })).toEqual(["heading-style:5"]);
  });

  it("allows minor words in title case", () => {
    const page = "# Working with the Cache\n\n## Getting started\n";
    expect(onPage(page, { headingStyle: "title_case" })).toEqual(["heading-style:3"]);
  });

  it("requires sections of new pages only", () => {
    const required = { requiredSections: ["Overview", "Next steps"] };
    expect(onEdit(undefined, "# A\n\n## Next Steps\n", required)).toEqual(["required-section:undefined"]);
    expect(onEdit("# A\n", "# B\n", required)).toEqual([]);
  });
});
