import { describe, expect, test } from "vitest";
import { narrativeReply } from "../../sandbox/script.ts";
import { model, openFollowing, saying } from "./following-stage.ts";
import { ASK, CLI_PAGE, DONE, ERROR, TARGET } from "./stage.ts";

const each = (watch = {}, main = [TARGET]) => ({
  watch: { on_merge: "each", ...watch },
  branches: { by_base: { main } },
});

test("a merge opens nothing until the settings ask for it", async () => {
  const { source, docs, settle, replies } = await openFollowing({ settings: each({ on_merge: "off" }) });
  source.merge(42);
  expect([await settle(), docs.pulls, replies()]).toEqual([0, [], []]);
});

test("a merge opens one docs PR for each mapped branch that has none, with one reply", async () => {
  const { source, docs, ask, settle, replies, addFlag } = await openFollowing({
    settings: each({}, [TARGET, "core/v7.0"]),
  });
  await ask();
  const head = docs.pulls[0].head.sha;
  source.merge(42, { by: "maintainer" });
  await settle();
  expect(docs.pulls).toMatchObject([
    { draft: false, head: { sha: head } },
    { draft: false, base: { branch: "core/v7.0" }, reviewers: ["maintainer"] },
  ]);
  expect(replies().slice(2)).toEqual([saying(`${DONE}: ${docs.urlOf(2)}`)]);

  source.merge(addFlag("force"), { by: "github-merge-queue[bot]", squash: true });
  await settle();
  expect(replies(43)).toEqual([expect.stringMatching(`${docs.urlOf(3)}[^]*${docs.urlOf(4)}`)]);
});

test("it is silent on what is closed, skipped, unmapped or in no need of docs", async () => {
  const settings = each({ skip_authors: ["dependabot[bot]"], skip_titles: ["chore*"] });
  const { source, docs, github, send, settle, replies, addFlag } = await openFollowing({ settings });
  source.setBranch("next", "main");
  source.closePull(42);
  source.merge(addFlag("force", { author: "dependabot[bot]" }));
  source.merge(addFlag("force", { title: "Chore: flags" }));
  source.merge(addFlag("init", { base: "next" }));
  source.label(addFlag("force"), "no-docs");
  source.merge(46);
  expect(await settle()).toBe(0);
  source.merge(addFlag("force", { title: "Tidy" }));
  expect(await settle()).toBe(1);
  expect([docs.pulls, source.pulls.flatMap(({ number }) => replies(number))]).toEqual([[], []]);

  const requests = github.requests.length;
  await send(docs.pushEvent(TARGET));
  expect(github.requests).toHaveLength(requests);
});

test("a failure says why docNerd speaks, and what is missing", async () => {
  const { source, docs, github, settle, replies, addFlag } = await openFollowing({ settings: each() });
  github.setPermissions("acme", { metadata: "read", contents: "read", pull_requests: "write" });
  source.merge(42);
  await settle();
  expect(replies()).toEqual([expect.stringMatching(`on_merge[^]*${ERROR}[^]*"Contents: write"`)]);
  github.uninstall([docs]);
  source.merge(addFlag("force"));
  await settle();
  expect(replies(43)).toEqual([expect.stringMatching(`on_merge[^]*${ERROR}[^]*not installed`)]);
});

describe("the release note", () => {
  const narrative = (call) => {
    const { changes } = JSON.parse(model.narrative(call));
    return JSON.stringify({ ...JSON.parse(narrativeReply([])), changes: changes.toReversed() });
  };
  const NOTE =
    /### Release note \(draft\)\n\n- \*\*Breaking:\*\* The `--threads`.*\n- `larder backup --dry-run`/;

  test.each(["each", "rolling"])("of a private source stays on the private side (%s)", async (on_merge) => {
    const options = { settings: each({ on_merge }), source: { private: true }, script: { narrative } };
    const { source, docs, settle, notes, replies } = await openFollowing(options);
    source.merge(42);
    await settle();
    const [{ title, body, head }] = docs.pulls;
    expect([title, body, ...notes(), docs.log(head.branch)[0].message].join()).not.toMatch(
      /Release note|--\w|src\//,
    );
    expect(replies()).toEqual([expect.stringMatching(NOTE)]);
  });

  test("has breaking changes first", async () => {
    const { docs, ask } = await openFollowing({ script: { narrative } });
    await ask(ASK);
    expect(docs.pulls[0].body).toMatch(NOTE);
  });
});

test.each(["each", "rolling"])(
  "with the docs in the source repository, docNerd never documents itself (%s)",
  async (on_merge) => {
    const env = { TARGET_REPO_OWNER: undefined, TARGET_REPO_NAME: undefined };
    const settings = { watch: { on_merge, check: true, comment: true } };
    const { source, docs, settle, replies } = await openFollowing({ env, settings });
    source.commit("main", {
      files: { "mkdocs.yml": "site_name: Larder\n", [CLI_PAGE]: docs.read(TARGET, CLI_PAGE) },
    });
    source.merge(42);
    await settle();
    const work = source.pulls[1].head.branch;
    source.commit("typo", { files: { "docs/more.md": "# More\n" }, from: work });
    source.merge(
      source.openPull({ title: "Add to the docs PR", author: "maintainer", head: "typo", base: work }).number,
    );
    expect(await settle()).toBe(0);
    source.merge(43, { by: "maintainer" });
    expect(await settle()).toBe(0);
    expect([source.pulls.length, replies(43).length]).toEqual([3, on_merge === "rolling" ? 1 : 0]);
    expect(source.read("main", CLI_PAGE)).toContain("--dry-run");
  },
);
