import fc from "fast-check";
import { describe, expect, it } from "vitest";
import {
  adequacyReply,
  narrativeReply,
  triageReply,
  verdictReply,
  writerReply,
} from "../../sandbox/script.ts";
import { coverText } from "../../src/jobs/report/docs-pull.ts";
import { readWriterReply } from "../../src/pipeline/write/reply.ts";
import { applyReplacements } from "../../src/site/replace.ts";
import { changeOf } from "../support/change.ts";
import { ADD_LINE, CLI_PAGE, NEW_LINE, runPipeline, writes } from "../support/pipeline.ts";

const appends = (text) => writes({ find: ADD_LINE.find, replace: `${ADD_LINE.find}\n\n${text}` });
const onlyFirst =
  (reply) =>
  ({ count }) =>
    count ? writes() : reply;

it("sends an invented flag back to the writer, and shows the source line of the real one", async () => {
  const write = ({ count }) =>
    count ? writes({ find: "--loud", replace: "--verbose" }) : appends("Pass `--loud` for more.");
  const { proposal, callsTo } = await runPipeline({ script: { write } });
  expect(callsTo("write")[1].turns[0].text).toMatch(/Mend this at line 7.*--loud/);
  expect(proposal).toMatchObject({ findings: [], review: { kind: "approved", rounds: 2 } });

  const repo = { owner: "a", name: "b", url: "https://github.example/a/b", isPrivate: false };
  const pull = { title: "T", url: "u", number: 1, head: { commit: "c" } };
  expect(coverText({ proposal, pull, request: { source: repo, docs: repo } })).toMatch(
    /`--verbose` from \[`src\/cli\.ts:2`\].*program\.option\("--verbose"/,
  );
});

it.each([
  ["ungrounded", "Pass `--loud` for more."],
  ["example", '```json\n{ "a": 1 "b": 2 }\n```'],
  ["banned-term", "Simply run it."],
])("keeps an edit with an open %s finding, and lists it", async (check, text) => {
  const repo = { "rules/terminology.yaml": "banned_terms: [simply]" };
  const { proposal, callsTo } = await runPipeline({ repo, script: { write: onlyFirst(appends(text)) } });
  expect(callsTo("write")).toHaveLength(2);
  expect(proposal.edits).toHaveLength(1);
  expect(proposal.findings.map((finding) => finding.check)).toContain(check);
});

describe.each([true, false])("with the review enabled: %s", (enabled) => {
  it.each([
    ["a dead link", "See [logging](logging.md)."],
    ["an open fence", "```sh\ntool --verbose"],
    ["a script", "<script>go()</script>"],
    ["the operator's secret", "Use the-operators-own-secret."],
  ])("withholds an edit that adds %s", async (_, text) => {
    const settings = { doc_review_loop: { enabled } };
    const { proposal } = await runPipeline({ settings, script: { write: onlyFirst(appends(text)) } });
    expect(proposal.edits).toEqual([]);
    expect(proposal.skippedPages).toMatchObject([{ path: "docs/cli.md", reason: "withheld" }]);
    expect(proposal.fates[0].fate.kind).toBe("left-out");
  });
});

it("falls back on the last sound edit when a revision does damage", async () => {
  const review = () => verdictReply([{ path: "docs/cli.md", message: "Link to the logging guide." }]);
  const write = ({ count }) => [writes(ADD_LINE), appends("See [logging](logging.md).")][count] ?? writes();
  const { proposal } = await runPipeline({ script: { write, review } });
  expect(proposal.edits[0].text).toBe(`${CLI_PAGE}${NEW_LINE}\n`);
  expect(proposal.skippedPages[0].reason).toBe("withheld");
});

it("holds no fault that the page already had against the edit", async () => {
  const { proposal } = await runPipeline({
    site: { "docs/cli.md": `${CLI_PAGE}\n[Gone](gone.md), \`--ancient\`.\n` },
  });
  expect(proposal).toMatchObject({ edits: [{ text: expect.stringContaining(NEW_LINE) }], findings: [] });
});

it("withholds a link to a new page along with that page", async () => {
  const gaps = [
    { path: "docs/logging.md", changes: [1], instruction: "Explain.", newPage: { title: "Logging" } },
  ];
  const page = writerReply({ why: "New.", newPage: "# Logging\n\n<script>go()</script>" });
  const write = (call) =>
    onlyFirst(call.path === "docs/cli.md" ? appends("See [logging](logging.md).") : page)(call);
  const { proposal } = await runPipeline({ script: { write, adequacy: () => adequacyReply({ gaps }) } });
  expect([proposal.edits, proposal.otherWrites]).toEqual([[], []]);
});

it("allows a large deletion only with a reason", async () => {
  const old = Array.from(
    { length: 40 },
    (_, n) => `Step ${n} explains a part of the old way at some length.`,
  ).join("\n");
  const site = { "docs/cli.md": `${CLI_PAGE}\n${old}\n` };
  const reply = writes({ find: old, replace: "Pass `--verbose`." });
  expect((await runPipeline({ site, script: { write: onlyFirst(reply) } })).proposal.edits).toEqual([]);
  const reasoned = await runPipeline({
    site,
    script: { write: () => `<deletes>The old way is gone.</deletes>${reply}` },
  });
  expect(reasoned.proposal.edits).toMatchObject([{ deletes: "The old way is gone." }]);
});

describe("after a flag is retired", () => {
  const QUIET = 'program.option("--quiet", "print nothing");\n';
  const becomes = (text) => changeOf({ "src/cli.ts": QUIET }, { "src/cli.ts": text });
  const narrative = () => narrativeReply([{ summary: "`--quiet` is gone." }]);

  it("sends a leftover to the writer even when triage passed over its page", async () => {
    const write = () => writes({ find: "\n- `--quiet` prints nothing.", replace: "" });
    const { proposal } = await runPipeline({
      change: becomes(""),
      script: { narrative, triage: () => triageReply([]), write },
    });
    expect(proposal).toMatchObject({
      edits: [{ path: "docs/cli.md" }],
      findings: [],
      review: { kind: "approved" },
    });
  });

  it("keeps the fixes made by code when the writer's part is withheld", async () => {
    const write = onlyFirst(writes({ find: "to sync.", replace: "to [sync](gone.md)." }));
    const { proposal } = await runPipeline({
      change: becomes(QUIET.replace("quiet", "silent")),
      script: { narrative, write },
    });
    expect(proposal.edits[0].text).toBe(CLI_PAGE.replace("quiet", "silent"));
    expect(proposal.skippedPages[0].reason).toBe("withheld");
  });

  it("names the generated, translated and unreadable pages that it leaves", async () => {
    const site = {
      "mkdocs.yml":
        "site_name: T\nplugins:\n  - i18n:\n      languages:\n        - {locale: en, default: true}\n        - {locale: fr}\n",
      "docs/cli.fr.md": CLI_PAGE,
      "docs/ref/tool.md": CLI_PAGE,
      "docs/old.md": Buffer.from("# Caf\xe9\n\n`--quiet`\n", "latin1"),
    };
    const { proposal } = await runPipeline({
      site,
      settings: { site: { generated: ["ref/**"] } },
      change: becomes(QUIET.replace("quiet", "silent")),
      input: { model: undefined },
    });
    expect(proposal.edits.map(({ path }) => path)).toEqual(["docs/cli.md"]);
    expect(proposal.skippedPages.map(({ path, detail }) => `${path} ${detail}`)).toEqual([
      expect.stringMatching(/old\.md .*not UTF-8/),
      expect.stringMatching(/cli\.fr\.md It translates/),
      expect.stringMatching(/tool\.md It is generated.*src\/cli\.ts:1/),
    ]);
  });
});

it("either applies any reply cleanly or refuses it", () => {
  const page = "\uFEFFalpha\r\nbeta $&\ngamma\r\nbeta\nomega";
  const word = fc.oneof(
    fc.constantFrom("alpha", "beta", "beta $&", "gamma", "omega", "$'", "\n", "\r\n"),
    fc.string({ maxLength: 3 }),
  );
  const edit = fc
    .tuple(word, word)
    .map(([find, replace]) => `<edit><find>${find}</find><replace>${replace}</replace></edit>`);
  const stray = fc.constantFrom(
    "<edit>",
    "</edit>",
    "<find>",
    "</replace>",
    "<new_page>x</new_page>",
    "\ud800",
  );
  const part = fc.oneof({ arbitrary: edit, weight: 6 }, { arbitrary: fc.oneof(word, stray), weight: 2 });
  const endings = { applied: 0, refused: 0 };
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 3 }), (parts) => {
      const reading = readWriterReply(`<why>w</why>${parts.join("")}`);
      const result = "answer" in reading ? applyReplacements(page, reading.answer.replacements) : undefined;
      endings[result?.kind ?? "refused"]++;
      if (result?.kind !== "applied") return;
      const lf = (text) => text.replaceAll("\r\n", "\n");
      const places = reading.answer.replacements.map((one) => ({ ...one, at: lf(page).indexOf(one.find) }));
      const expected = places
        .sort((a, b) => b.at - a.at)
        .reduce(
          (text, { at, find, replace }) => text.slice(0, at) + replace + text.slice(at + find.length),
          lf(page),
        );
      expect(lf(result.text)).toBe(expected);
    }),
    { seed: 4, numRuns: 1000 },
  );
  expect(Math.min(endings.applied, endings.refused)).toBeGreaterThan(100);
});
