import { expect, test } from "vitest";
import { narrativeReply } from "../../sandbox/script.ts";
import { ASK, CLI_PAGE, DONE, onePage, openStage, settings, TARGET, WORK } from "./stage.ts";

test("a comment ends in one commit, one docs PR and a reply with its link", async () => {
  const { say, source, docs } = await openStage({
    source: settings("docs_pr:\n  labels: [docs]\n  reviewers: [reader]\n  request_review_from_asker: true"),
  });
  const target = docs.head(TARGET);
  const [progress, result, ...others] = await say(ASK);

  expect(others).toEqual([]);
  expect(progress?.earlierBodies[0]).toContain("yes, working on it\n\nReading");
  expect(progress?.earlierBodies.length).toBeGreaterThan(1);
  expect(progress?.body).toContain("yes, working on it\n\nFinished");
  expect(result?.body).toContain(`${DONE}: ${docs.urlOf(1)}`);

  const title = "Docs: Rename --threads to --jobs and add --dry-run";
  expect(docs.pulls).toMatchObject([
    { title, labels: ["docs"], head: { branch: WORK }, base: { branch: TARGET } },
  ]);
  expect(docs.pulls[0]?.reviewers.toSorted()).toEqual(["maintainer", "reader"]);
  for (const part of [source.urlOf(42), "**Documented**", "old number of retries", "tokens in", "$0."])
    expect(docs.pulls[0]?.body).toContain(part);
  expect(docs.head(TARGET)).toBe(target);
  expect(docs.log(WORK)[0]?.parents).toEqual([target]);
  expect(docs.read(WORK, "docs/guides/large-backups.md")).toBe(
    docs.read(TARGET, "docs/guides/large-backups.md")?.replaceAll("--threads", "--jobs"),
  );
});

test.each([true, "deleted", "merged"] as const)("a source PR with fork or state %s works", async (kind) => {
  const { ask, source, messages } = await openStage();
  source.setBranch("copy", "backup-flags");
  const fork = kind === "merged" ? undefined : kind;
  const { number } = source.openPull({ title: "Jobs", author: "stranger", head: "copy", fork });
  if (kind === "merged") source.merge(number);
  expect(await ask(ASK, { pull: number })).toContain(DONE);
  expect(JSON.stringify(messages.calls[0])).toContain("--jobs <n>");
});

test("a change that needs no docs gets a reply and no branch", async () => {
  const { ask, docs, messages } = await openStage({ script: { narrative: () => narrativeReply([]) } });
  expect(await ask()).toContain("needs no docs");
  expect(docs.branches()).not.toContain(WORK);
  expect(messages.calls).toHaveLength(1);
});

test("docs in the source repository need no settings", async () => {
  const env = { TARGET_REPO_OWNER: undefined, TARGET_REPO_NAME: undefined };
  const { ask, source, docs } = await openStage({ env, script: onePage });
  const files = { "mkdocs.yml": "site_name: Larder", [CLI_PAGE]: docs.read(TARGET, CLI_PAGE) ?? "" };
  source.commit("main", { files });
  expect(await ask("@docNerd, doc for main")).toContain(`${DONE}: ${source.urlOf(43)}`);
  expect(source.read("docnerd/42-main", CLI_PAGE)).toContain("--jobs");
});

test("a reviewer whom GitHub refuses costs a warning, not the PR", async () => {
  const { ask } = await openStage({ source: settings("docs_pr:\n  reviewers: [stranger]") });
  expect(await ask()).toMatch(/Here is the link[^]*I could not.*review/);
});

test("a huge report fits GitHub's limit, and keeps its ending", async () => {
  const changes = Array.from({ length: 60 }, (_, index) => ({ summary: `${index} ${"*".repeat(580)}` }));
  const { ask, docs } = await openStage({
    script: { narrative: () => narrativeReply(changes, "Many changes.") },
  });
  expect(await ask()).toContain(DONE);
  expect(docs.pulls[0]?.body.length).toBeLessThanOrEqual(65_536);
  expect(docs.pulls[0]?.body).toMatch(/- and \d+ more[^]*<\/sub>$/);
});
