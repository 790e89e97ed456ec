import { describe, expect, it } from "vitest";
import { openDocs, REPO, withPull } from "./sandbox.ts";

describe("a draft", () => {
  const wanted = { head: "work", base: "main", title: "Docs", body: "", isDraft: true };

  async function withBranch(repoOptions) {
    const docs = await openDocs(repoOptions);
    docs.origin.commit("work", { files: { "a.md": "a" } });
    return docs;
  }

  it.each([true, false])("is opened once where drafts are %s, though answers are lost", async (drafts) => {
    const { repo, origin, sandbox } = await withBranch({ drafts });
    sandbox.fail({ route: `POST ${REPO}/pulls`, when: "after" });
    const pull = await repo.pulls.create(wanted);
    expect(await repo.pulls.create(wanted)).toEqual(pull);
    expect([pull.isDraft, origin.pulls.length]).toEqual([drafts, 1]);
  });

  it("is refused with the true cause", async () => {
    const { repo } = await withBranch({ drafts: false });
    await expect(repo.pulls.create({ ...wanted, head: "main" })).rejects.toThrow("No commits between");
  });

  it("is marked ready, though the answer is lost or it is ready already", async () => {
    const { repo, origin, sandbox, asked } = await withBranch();
    const draft = await repo.pulls.create(wanted);
    sandbox.fail({ route: "POST /graphql", when: "after" });
    await repo.pulls.markReady(draft);
    const ready = await repo.pulls.get(draft.number);
    expect(ready.isDraft).toBe(false);
    origin.merge(draft.number);
    await repo.pulls.markReady(draft);
    asked();
    await repo.pulls.markReady(ready);
    expect(asked()).toEqual([]);
  });

  it.each([
    ["Pull requests: write", { contents: "write", pull_requests: "read" }],
    ["Contents: write", { contents: "read", pull_requests: "write" }],
  ])("needs %s to be marked ready", async (name, permissions) => {
    const { repo, sandbox } = await withBranch();
    const draft = await repo.pulls.create(wanted);
    sandbox.setPermissions("acme", { metadata: "read", ...permissions });
    const failure = { kind: "forbidden", message: expect.stringContaining(name) };
    await expect(repo.pulls.markReady(draft)).rejects.toMatchObject(failure);
  });
});

describe("a pull request", () => {
  it("is closed and reopened though answers are lost, and knows who merged it", async () => {
    const { repo, origin, sandbox, number } = await withPull();
    for (const state of ["closed", "open"]) {
      sandbox.fail({ route: `PATCH ${REPO}/pulls/{pull_number}`, when: "after" });
      await repo.pulls.setState(number, state);
      const pull = await repo.pulls.get(number);
      expect([pull.state, pull.mergedBy]).toEqual([state, undefined]);
    }
    origin.merge(number, { by: "lead" });
    expect(await repo.pulls.get(number)).toMatchObject({ state: "merged", mergedBy: "lead" });
  });

  it("lists its paths by their new names, without deleted files", async () => {
    const { repo, origin, number } = await withPull({ files: { "old.md": "moved\n", "gone.md": "gone" } });
    origin.pushToPull(number, { files: { "old.md": null, "new.md": "moved\n", "gone.md": null } });
    expect(await repo.pulls.paths(number)).toEqual(["a.md", "new.md"]);
  });

  it("is approved by those whose latest verdict says so", async () => {
    const { repo, origin, number } = await withPull();
    const reviews = {
      chatty: ["APPROVED", "COMMENTED", "APPROVED", "COMMENTED"],
      persuaded: ["CHANGES_REQUESTED", "APPROVED"],
      doubtful: ["APPROVED", "CHANGES_REQUESTED"],
      dismissed: ["APPROVED", "DISMISSED"],
      curious: ["COMMENTED"],
    };
    for (const [author, states] of Object.entries(reviews))
      for (const state of states) origin.review(number, { author, state });
    expect(await repo.pulls.approvers(number)).toEqual(["chatty", "persuaded"]);
  });

  it("loses only the label that is named, whether or not it has it", async () => {
    const { repo, origin, sandbox, number } = await withPull();
    await repo.pulls.addLabels(number, ["docs: needed/50%?", "bug"]);
    sandbox.fail({ route: `DELETE ${REPO}/issues/{issue_number}/labels/{name}`, when: "after" });
    for (const label of ["docs: needed/50%?", "absent", "", ".", ".."])
      await repo.pulls.removeLabel(number, label);
    expect(origin.pulls[0].labels).toEqual(["bug"]);
  });
});
