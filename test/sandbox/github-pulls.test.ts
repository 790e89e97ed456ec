import { describe, expect, it } from "vitest";
import { at, guide, openRig, refused } from "./rig.ts";

const READY = `mutation ($id: ID!) {
  markPullRequestReadyForReview(input: { pullRequestId: $id }) { pullRequest { isDraft } }
}`;

describe("drafts", () => {
  const draft = { ...at, head: "work", base: "main", title: "Docs", draft: true };

  it("are refused where the repository has none", async () => {
    const { docs, api } = await openRig({ drafts: false });
    docs.commit("work", { files: { a: "a" } });
    await refused(api.pulls.create(draft), 422, "Draft pull requests are not supported in this repository.");
  });

  it("are marked ready by node id, with both write permissions", async () => {
    const { docs, api, withToken, install } = await openRig();
    docs.commit("work", { files: { a: "a" } });
    const { node_id: id, draft: isDraft } = (await api.pulls.create(draft)).data;
    const narrow = withToken(await install({ permissions: { pull_requests: "write", contents: "read" } }));
    await expect(narrow.graphql(READY, { id })).rejects.toThrow("not accessible by integration");
    await expect(api.graphql(READY, { id: "1" })).rejects.toThrow("Could not resolve to a node");
    await api.graphql(READY, { id });
    expect([isDraft, docs.pulls[0].draft]).toEqual([true, false]);
    docs.closePull(1);
    await expect(api.graphql(READY, { id })).rejects.toThrow("closed");
  });
});

describe("closing and merging", () => {
  it("reopens at the branch's newer head", async () => {
    const { docs, api, openPull } = await openRig();
    const pull = { ...at, pull_number: openPull() };
    await api.pulls.update({ ...pull, state: "closed" });
    const sha = docs.commit("topic", { files: { a: "a" } });
    expect(docs.pulls[0].head.sha).not.toBe(sha);
    expect((await api.pulls.update({ ...pull, state: "open" })).data).toMatchObject({
      state: "open",
      head: { sha },
    });
  });

  it.each([
    ["The topic branch has been deleted.", (docs) => docs.deleteBranch("topic")],
    [
      "The topic branch was force-pushed",
      (docs) => docs.commit("topic", { files: { a: "a" }, from: "main" }),
    ],
    ["These commits are already merged.", (docs) => docs.setBranch("main", "topic")],
    [
      "There is already an open",
      (docs) => docs.openPull({ head: "topic", title: "Again", author: "writer" }),
    ],
    ["It has been merged.", (docs) => [docs.reopenPull(1), docs.merge(1)]],
  ])("does not reopen: %s", async (reason, act) => {
    const { docs, api, openPull } = await openRig();
    docs.closePull(openPull());
    act(docs);
    await refused(
      api.pulls.update({ ...at, pull_number: 1, state: "open" }),
      422,
      `state cannot be changed. ${reason}`,
    );
    expect(() => docs.reopenPull(1)).toThrow(reason);
  });

  it("squashes a fork's commits, and names who merged", async () => {
    const { docs, api, openPull } = await openRig();
    const pull_number = openPull(undefined, { fork: true });
    docs.pushToPull(pull_number, { files: { more: "more" } });
    docs.merge(pull_number, { by: "reader", squash: true });
    expect((await api.pulls.get({ ...at, pull_number })).data).toMatchObject({
      commits: 2,
      merged_by: { login: "reader" },
    });
    expect(docs.log("main")).toMatchObject([{ message: "Topic (#1)", author: { name: "writer" } }, {}]);
    expect([docs.branches(), docs.read("main", "more")]).toEqual([["main"], "more"]);
  });

  it("finds a conflict as git does", async () => {
    const { docs, openPull } = await openRig();
    const edit = (from, to) => ({ "docs/guide.md": guide.replace(from, to) });
    const number = openPull(edit("one", "1"));
    docs.commit("main", { files: edit("four", "4") });
    expect(docs.hasConflict(number)).toBe(false);
    docs.commit("main", { files: edit("one", "uno") });
    expect(docs.hasConflict(number)).toBe(true);
    expect(() => docs.merge(number)).toThrow("conflicts with main");
  });
});

describe("reviews", () => {
  it("lists verdicts in order, and a review for each comment on a line", async () => {
    const { docs, api, openPull } = await openRig();
    const pull_number = openPull();
    docs.review(pull_number, { author: "reader", state: "APPROVED" });
    docs.reviewComment(pull_number, { author: "reader", body: "Hm", path: "new.md", line: 1 });
    const reviews = await api.paginate(api.pulls.listReviews, { ...at, pull_number, per_page: 1 });
    expect(reviews.map(({ state }) => state)).toEqual(["APPROVED", "COMMENTED"]);
    docs.review(pull_number, { author: "reader", state: "DISMISSED" });
    expect(docs.pulls[0].reviews).toMatchObject([{ state: "DISMISSED" }, { state: "COMMENTED" }]);
    expect(() => docs.review(pull_number, { author: "writer", state: "APPROVED" })).toThrow("only comment");
  });

  it("keeps replies under a thread's first comment", async () => {
    const { docs, api, openPull } = await openRig();
    const pull = { ...at, pull_number: openPull({ "docs/guide.md": guide.replace("two", "2") }) };
    const say = (more) => docs.reviewComment(1, { author: "reader", body: "Hm", ...more }).payload.comment;
    const first = say({ path: "docs/guide.md", line: 2 });
    expect(first.diff_hunk).toBe("@@ -1,4 +1,4 @@\n one\n-two\n+2");
    const reply = (comment_id, body = "Yes") =>
      api.pulls.createReplyForReviewComment({ ...pull, comment_id, body });
    const { id } = (await reply(first.id)).data;
    await refused(reply(id), 404);
    await refused(reply(first.id, "x".repeat(65_537)), 422, "Body is too long");
    expect(say({ inReplyTo: id })).toMatchObject({ in_reply_to_id: first.id, line: 2 });
    await api.pulls.updateReviewComment({ ...at, comment_id: id, body: "Done" });
    await api.pulls.deleteReviewComment({ ...at, comment_id: first.id });
    const { data } = await api.pulls.listReviewComments(pull);
    expect(data.map((comment) => [comment.body, comment.in_reply_to_id])).toEqual([
      ["Done", undefined],
      ["Hm", id],
    ]);
    expect(() => say({ path: "docs.md", line: 1 })).toThrow("does not change");
    expect(() => say({ path: "docs/guide.md", line: 5 })).toThrow("no line 5");
  });
});

it("deletes a comment or a label once", async () => {
  const { docs, api, openPull } = await openRig();
  const thread = { ...at, issue_number: openPull(undefined, { labels: ["docs: stale/old", "cli"] }) };
  const comment_id = (await api.issues.createComment({ ...thread, body: "Hi" })).data.id;
  for (const remove of [
    () => api.issues.deleteComment({ ...at, comment_id }),
    () => api.issues.removeLabel({ ...thread, name: "Docs: stale/old" }),
  ]) {
    await remove();
    await refused(remove(), 404);
  }
  expect([docs.comments(1), docs.pulls[0].labels]).toEqual([[], ["cli"]]);
});

it("moves a file by id in a commit that no ref points at", async () => {
  const { docs, api } = await openRig();
  const base = docs.head("main");
  const { sha } = (await api.repos.getContent({ ...at, path: "run.sh" })).data;
  const tree = [
    { path: "run.sh", mode: "100755", sha: null },
    { path: "bin/run", mode: "100755", sha },
  ];
  const { data } = await api.git.createTree({ ...at, base_tree: base, tree });
  const head = (await api.git.createCommit({ ...at, message: "Move", tree: data.sha, parents: [base] })).data
    .sha;
  const { repository } = await api.graphql(`{ repository(owner: "acme", name: "docs") {
    object(expression: "${head}:bin/run") { ... on Blob { oid text } }
  } }`);
  expect(repository.object).toEqual({ oid: sha, text: "true\n" });
  expect(
    (await api.repos.compareCommitsWithBasehead({ ...at, basehead: `main...${head}` })).data,
  ).toMatchObject({
    commits: [{ parents: [{ sha: base }] }],
    files: [{ filename: "bin/run", previous_filename: "run.sh" }],
  });
});
