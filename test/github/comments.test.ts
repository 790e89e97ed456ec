import { describe, expect, it } from "vitest";
import { DOCS, REPO, withPull } from "./sandbox.ts";

const KINDS = {
  "the conversation": {
    routes: { create: "/issues/{issue_number}/comments", one: "/issues/comments/{comment_id}" },
    open: (repo) => repo.comments,
    stored: (origin, number) => origin.comments(number),
  },
  "a review thread": {
    routes: {
      create: "/pulls/{pull_number}/comments/{comment_id}/replies",
      one: "/pulls/comments/{comment_id}",
    },
    open: (repo, first) => repo.thread(first),
    stored: (origin, number) => origin.reviewComments(number).slice(1),
  },
};

function startThread(origin, number) {
  return origin.reviewComment(number, { author: "dev", body: "Why?", path: "a.md", line: 1 }).payload.comment
    .id;
}

describe.each(Object.entries(KINDS))("comments in %s", (_, { routes, open, stored }) => {
  async function withComments() {
    const docs = await withPull();
    const first = startThread(docs.origin, docs.number);
    return {
      ...docs,
      comments: () => open(docs.repo, first),
      reconnect: async () => open(await docs.connect().open(DOCS), first),
      bodies: () => stored(docs.origin, docs.number).map(({ body }) => body.split("\n")[0]),
    };
  }

  it("are posted, removed and posted again, though every answer is lost", async () => {
    const { comments, sandbox, number, bodies } = await withComments();
    sandbox.fail({ route: `POST ${REPO}${routes.create}`, when: "after", times: 2 });
    sandbox.fail({ route: `DELETE ${REPO}${routes.one}`, when: "after" });
    const id = await comments().post(number, "k", "First");
    expect([await comments().find(number, "k"), bodies()]).toEqual([id, ["First"]]);
    await comments().remove(number, "k");
    expect([await comments().find(number, "k"), bodies()]).toEqual([undefined, []]);
    const again = await comments().post(number, "k", "First");
    expect([await comments().find(number, "k"), bodies()]).toEqual([again, ["First"]]);
  });

  it("of an earlier run are removed, every copy and no other", async () => {
    const { reconnect, number, bodies } = await withComments();
    for (const key of ["k", "k", "other"]) await (await reconnect()).post(number, key, key, { isNew: true });
    const later = await reconnect();
    await later.remove(number, "k");
    await later.remove(number, "never used");
    expect([await later.find(number, "k"), bodies()]).toEqual([undefined, ["other"]]);
  });

  it("are edited only when the body changes", async () => {
    const { comments, reconnect, number, asked, bodies } = await withComments();
    const id = await comments().post(number, "k", "First");
    await comments().post(number, "k", "First");
    const later = await reconnect();
    await later.post(number, "k", "First");
    expect(asked()).not.toContain(routes.one);
    await later.edit(id, "k", "Second");
    await later.post(number, "k", "First");
    expect(bodies()).toEqual(["First"]);
  });

  it("are put right after an edit that failed but was made", async () => {
    const { comments, sandbox, number, bodies } = await withComments();
    await comments().post(number, "k", "First");
    sandbox.fail({ route: `PATCH ${REPO}${routes.one}`, when: "after", times: 4 });
    await expect(comments().post(number, "k", "Second")).rejects.toMatchObject({ kind: "unavailable" });
    await comments().post(number, "k", "First");
    expect(bodies()).toEqual(["First"]);
  });

  it("are posted anew when deleted from elsewhere", async () => {
    const { comments, reconnect, number, bodies } = await withComments();
    await comments().post(number, "k", "First");
    await (await reconnect()).remove(number, "k");
    await comments().post(number, "k", "Second");
    expect(bodies()).toEqual(["Second"]);
  });
});

it("keeps the same key apart in each thread, and ignores a person's marker", async () => {
  const { repo, origin, number } = await withPull();
  const [one, two] = [startThread(origin, number), startThread(origin, number)];
  origin.reviewComment(number, { author: "dev", body: "Copied\n\n<!-- docnerd:k -->", inReplyTo: two });
  for (const first of [one, two]) await repo.thread(first).post(number, "k", "Done");
  expect(origin.reviewComments(number).slice(3)).toMatchObject([{ inReplyTo: one }, { inReplyTo: two }]);
});
