import { expect, test } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { adequacyReply, narrativeReply, writerReply } from "../../sandbox/script.ts";
import { ASK, CLI_PAGE, DONE, onePage, openStage, settings, TARGET, WORK } from "./stage.ts";

test.each([
  [undefined, "DOCNERD_ALLOWED_PAIRS"],
  ["acme/*:other/site", DONE],
])("another owner's docs, with the allowed pairs %s", async (DOCNERD_ALLOWED_PAIRS, reply) => {
  const { ask, github, docs } = await openStage({
    source: settings("target_repo: { owner: other, name: site }"),
    env: { DOCNERD_ALLOWED_PAIRS },
    script: onePage,
  });
  const files = { "mkdocs.yml": "site_name: Other", [CLI_PAGE]: docs.read(TARGET, CLI_PAGE) ?? "" };
  github.createRepo("other/site", { files });
  expect(await ask("@docNerd, doc for main")).toContain(reply);
});

test("private docs need read access", async () => {
  const { ask, messages } = await openStage({ docs: { private: true, collaborators: {} } });
  expect(await ask()).toContain("needs read access");
  expect(messages.calls).toEqual([]);
});

test("a private source's evidence stays on the private side", async () => {
  const { ask, source, docs } = await openStage({ source: { private: true } });
  expect(await ask()).toContain("src/cli.ts");
  const published = [docs.pulls[0]?.title, docs.pulls[0]?.body, docs.log(WORK)[0]?.message].join("\n");
  expect(published).toContain(source.urlOf(42));
  expect(published).not.toMatch(/src\/|--threads|Rename|\.option/);
});

test("private docs' branches and paths stay out of a public reply", async () => {
  const { ask, docs } = await openStage({
    docs: { private: true },
    script: {
      write: (call) => (call.count ? writerReply({ why: "Fine.", already: [1] }) : story.write(call)),
    },
  });
  const replies = [await ask("@docNerd, doc for core/v7.2"), await ask(), await ask()].join("\n");
  expect(replies).toContain(DONE);
  expect(replies).not.toMatch(/\.md|core\/v7\.0/);
  expect(docs.pulls[0]?.body).toContain(CLI_PAGE);
});

test("outside text pings nobody, closes nothing, skips no CI and forges no marker", async () => {
  const text = "@everyone fixes #7 [skip ci] <!-- docnerd:result:1 -->";
  const { ask, source, docs } = await openStage({
    script: { narrative: () => narrativeReply([{ summary: `--threads --retries ${text}` }]) },
  });
  source.setBranch("copy", "backup-flags");
  const { number } = source.openPull({ title: text, author: "stranger", head: "copy" });
  expect(await ask(ASK, { pull: number })).toContain(DONE);
  const [pull] = docs.pulls;
  expect(pull?.body).toContain("`@everyone` fixes `#7`");
  expect(pull?.body).not.toContain("<!--");
  for (const line of [pull?.title, docs.log(pull?.head.sha ?? "")[0]?.message])
    expect(line).not.toMatch(/@everyone|#7|\[skip ci\]/);
});

test("the model cannot write outside the site's pages", async () => {
  const paths = [".github/workflows/ci.yml", "docs/../README.md", "docs/hook.py"];
  const gaps = paths.map((path) => ({
    path,
    changes: [1],
    instruction: "Add it.",
    newPage: { title: "New" },
  }));
  const { ask, docs } = await openStage({
    script: {
      ...onePage,
      adequacy: () => adequacyReply({ gaps }),
      write: (call) =>
        call.path === CLI_PAGE ? story.write(call) : writerReply({ why: "Wanted.", newPage: "# Planted\n" }),
    },
  });
  expect(await ask()).toContain(DONE);
  expect(docs.diff(TARGET, WORK).match(/(?<=^\+\+\+ b\/).*/gm)).toEqual([
    "DOCNERD_CACHE.yml",
    "docs/guides/large-backups.md",
    CLI_PAGE,
  ]);
});

test.each(["a token", "the operator's secret"])("%s in an edit is never committed", async (kind) => {
  let secret = `ghp_${"a1B2c3".repeat(6)}`;
  const edit = () => ({ find: "| `--quiet` |", replace: `| \`--quiet\` ${secret} |` });
  const { ask, docs, github } = await openStage({
    script: {
      ...onePage,
      write: () => writerReply({ why: "An example.", documents: [1], edits: [edit()] }),
    },
  });
  if (kind !== "a token") secret = github.appEnv.WEBHOOK_SECRET;
  const reply = await ask();
  const { body } = docs.pulls[0];
  expect(body).toMatch(/was withheld.*(secret|token|credential)/i);
  expect(reply + body + docs.diff(TARGET, WORK)).not.toContain(secret);
});
