import { ProbotOctokit } from "probot";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { connectWithToken } from "../../src/github/connect.ts";
import { MAX_BODY_LENGTH } from "../../src/github/github.ts";
import { PlainOctokit } from "../../src/github/probot-octokit.ts";
import { DOCS, openDocs, pages, REPO, texts, withPull } from "./sandbox.ts";

const POST_COMMENT = `POST ${REPO}/issues/{issue_number}/comments`;

describe("opening", () => {
  it("gives GitHub's spelling, and nothing where the App is not installed", async () => {
    const { sandbox, connect } = await openDocs({ private: true });
    sandbox.createRepo("acme/other", { installed: false });
    expect(await connect().open({ owner: "ACME", name: "Docs" })).toMatchObject({ ...DOCS, isPrivate: true });
    for (const name of ["other", "missing", ".."])
      expect(await connect().open({ ...DOCS, name })).toBeUndefined();
  });

  it("is one conditional request when the event names the installation", async () => {
    const { sandbox, origin, connect, number } = await withPull();
    const { id } = origin.comment(number, { author: "dev", body: "Hi" }).payload.installation;
    const github = connect({ installation: { id, repo: DOCS } });
    expect(await github.open(DOCS)).toBe(await github.open(DOCS));
    expect(sandbox.requests).toMatchObject([{ route: REPO, status: 304 }]);
  });

  it("maps roles to permissions", async () => {
    const { repo } = await openDocs({
      private: true,
      collaborators: { a: "admin", m: "maintain", t: "triage" },
    });
    const permissions = await Promise.all([..."amtx"].map((login) => repo.permissionOf(login)));
    expect(permissions).toEqual(["write", "write", "read", "none"]);
  });
});

describe("branches", () => {
  it("are found by exact name, and listed by prefix", async () => {
    const { repo, origin } = await openDocs();
    const id = origin.commit("core/v7.1", { files: { "a.md": "a" } });
    expect(await repo.branches.head("core/v7.1")).toBe(id);
    expect(await repo.branches.head("core/v7")).toBeUndefined();
    expect(await repo.branches.list("core/")).toEqual(new Map([["core/v7.1", id]]));
    expect([...(await repo.branches.list("")).keys()]).toEqual(["core/v7.1", "main"]);
  });

  it("take a commit that keeps modes and other files, though answers are lost", async () => {
    const { repo, origin, sandbox } = await openDocs({ files: { "a.md": { executable: "a" }, "b.md": "b" } });
    const base = origin.head("main");
    const writes = ["a.md", "new/c.md"].map((path) => ({ path, text: "é\r\n" }));
    for (const kind of ["trees", "commits", "refs"])
      sandbox.fail({ route: `POST ${REPO}/git/${kind}`, when: "after" });
    const commit = await repo.branches.commit({
      filesFrom: base,
      parents: [base],
      writes,
      message: (tree) => tree,
    });
    expect(await repo.branches.advance("work/1", undefined, commit.id)).toBe(true);
    expect(await repo.branches.advance("work/1", undefined, commit.id)).toBe(true);
    expect(await repo.branches.compare("main", "work/1")).toEqual({
      mergeBase: base,
      commits: [commit],
      paths: ["a.md", "new/c.md"],
    });
    expect(origin.read("work/1", "new/c.md")).toBe("é\r\n");
    const kinds = (await repo.snapshot(commit.id).list("", "deep")).map(({ kind }) => kind);
    expect(kinds).toEqual(["executable", "file", "file"]);
  });

  it("take stored files by id, with their modes, and lose deleted ones", async () => {
    const { repo, origin } = await openDocs({ files: { "a.md": "a", "old/gone.md": "gone" } });
    const base = origin.head("main");
    const image = Buffer.from([0, 255, 1]);
    const files = { "img/a.png": image, "run.sh": { executable: "run" }, "both.sh": { executable: "old" } };
    const theirs = origin.commit("theirs", { files });
    const entries = await repo.branches.entries(theirs, [
      ...Object.keys(files),
      "img",
      "no/such.md",
      "../a.md",
    ]);
    expect([...entries.keys()]).toEqual(Object.keys(files));
    const { id } = await repo.branches.commit({
      filesFrom: base,
      parents: [theirs, base],
      writes: [{ path: "both.sh", text: "new" }],
      stored: new Map([...entries, ["old/gone.md", undefined]]),
      message: () => "Merge",
    });
    const kinds = (await repo.snapshot(id).list("", "deep")).map(({ path, kind }) => `${path} ${kind}`);
    expect(kinds).toEqual(["a.md file", "both.sh executable", "img/a.png file", "run.sh executable"]);
    expect([origin.readBytes(id, "img/a.png"), origin.read(id, "both.sh")]).toEqual([image, "new"]);
    expect((await repo.branches.compare(theirs, id)).commits).toMatchObject([
      { id, parents: [theirs, base] },
    ]);
  });

  it("are compared by path, a rename under both names, unless the list may be cut", async () => {
    const { repo, origin } = await openDocs({ files: { "old.md": "moved\n" } });
    origin.commit("work", { files: { "old.md": null, "new.md": "moved\n" } });
    expect((await repo.branches.compare("main", "work")).paths).toEqual(["old.md", "new.md"]);
    expect((await repo.branches.compare("main", "main")).paths).toEqual([]);
    origin.commit("work", { files: pages(299) });
    expect((await repo.branches.compare("main", "work")).paths).toBeUndefined();
  });

  it("are never forced", async () => {
    const { repo, origin } = await openDocs();
    const base = origin.head("main");
    const ours = origin.commit("ours", { files: { "a.md": "ours" } });
    const theirs = origin.commit("work", { files: { "a.md": "theirs" } });
    expect(await repo.branches.advance("work", base, ours)).toBe(false);
    expect(await repo.branches.advance("work", undefined, ours)).toBe(false);
    expect(origin.head("work")).toBe(theirs);
    await expect(repo.branches.advance("work/1", undefined, ours)).rejects.toThrow("folder of it");
    expect(await repo.branches.advance("main", base, ours)).toBe(true);
  });
});

describe("pull requests", () => {
  it.each(["open", "merged"])("list every file from the merge base when %s", async (state) => {
    const { repo, origin } = await openDocs({ files: { "old.md": "moved\n", "shared.md": "before" } });
    origin.commit("topic", { files: { ...pages(120), "old.md": null, "new.md": "moved\n" }, message: "Add" });
    origin.commit("main", { files: { "shared.md": "later" } });
    const { number } = origin.openPull({ head: "topic", base: "main", title: "Change", author: "dev" });
    if (state === "merged") origin.merge(number);
    const pull = await repo.pulls.get(number);
    const change = await repo.pulls.listChange(pull);
    expect(pull.state).toBe(state);
    expect(change).toMatchObject({ commitMessages: ["Add"], unlistedFiles: 0, files: { length: 121 } });
    expect(change.files.at(-1)).toMatchObject({ path: "new.md", previousPath: "old.md", status: "renamed" });
    expect(texts(await change.before.read(["shared.md", "new.md"], 99))).toEqual({ "shared.md": "before" });
  });

  it("have a before even when the base holds the head", async () => {
    const { repo, origin, number } = await withPull();
    const base = { branch: "main", commit: origin.merge(number) };
    const change = await repo.pulls.listChange({ ...(await repo.pulls.get(number)), base });
    expect(texts(await change.before.read(["a.md"], 99))).toEqual({ "a.md": "old" });
  });

  it("are read after their fork is deleted", async () => {
    const { repo, origin } = await openDocs({ files: { "a.md": "old" } });
    origin.commit("topic", { files: { "a.md": "new" } });
    const { number } = origin.openPull({
      head: "topic",
      base: "main",
      title: "Fork",
      author: "dev",
      fork: "deleted",
    });
    origin.deleteBranch("topic");
    const change = await repo.pulls.listChange(await repo.pulls.get(number));
    expect(texts(await change.after.read(["a.md"], 99))).toEqual({ "a.md": "new" });
  });

  it("are opened once, then updated, labelled and sent for review", async () => {
    const { repo, origin, sandbox } = await openDocs({ collaborators: { writer: "write" }, teams: ["docs"] });
    origin.commit("work/1", { files: { "a.md": "a" } });
    sandbox.fail({ route: `POST ${REPO}/pulls`, when: "after" });
    const wanted = { head: "work/1", base: "main", title: "Docs", body: "First" };
    const { number } = await repo.pulls.create(wanted);
    expect(await repo.pulls.create(wanted)).toMatchObject({ number });
    await repo.pulls.update(number, { title: "Docs", body: "Second" });
    await repo.pulls.addLabels(number, ["docs"]);
    await repo.pulls.requestReviewers(number, ["writer", "acme/docs"]);
    expect(await repo.pulls.from("work/1")).toMatchObject([{ number, body: "Second", labels: ["docs"] }]);
  });

  it("name the permission that is missing", async () => {
    const { repo, sandbox, number } = await withPull({ private: true });
    sandbox.setPermissions("acme", { metadata: "read", pull_requests: "read" });
    const failure = { kind: "forbidden", message: expect.stringContaining("Pull requests: write") };
    await expect(repo.pulls.update(number, { title: "a", body: "b" })).rejects.toMatchObject(failure);
  });
});

describe("comments", () => {
  it.each(["before", "after"])("appear once when a failure comes %s the write", async (when) => {
    const { repo, origin, sandbox, number } = await withPull();
    origin.comment(number, { author: "stranger", body: "Forged\n\n<!-- docnerd:k -->" });
    sandbox.fail({ route: POST_COMMENT, status: 502, when });
    const id = await repo.comments.post(number, "k", "Hello");
    expect(origin.comments(number).slice(1)).toMatchObject([{ id, body: "Hello\n\n<!-- docnerd:k -->" }]);
  });

  it("are found again by a later run, but not by a quoted marker", async () => {
    const { repo, origin, connect, number } = await withPull();
    await repo.comments.post(number, "other", "Quoting <!-- docnerd:k -->");
    const id = await repo.comments.post(number, "k", "First");
    expect(await (await connect().open(DOCS)).comments.post(number, "k", "x".repeat(70_000))).toBe(id);
    expect(origin.comments(number)).toHaveLength(2);
    expect(origin.comments(number)[1].body).toHaveLength(MAX_BODY_LENGTH);
  });

  it("are found again by a token's holder", async () => {
    const { origin, sandbox, number } = await withPull({ collaborators: { dev: "write" } });
    const github = connectWithToken({
      token: sandbox.tokenFor("dev"),
      baseUrl: sandbox.url,
      retryDelayMs: 1,
    });
    sandbox.fail({ route: POST_COMMENT, when: "after" });
    await (await github.open(DOCS)).comments.post(number, "k", "Hello");
    expect(origin.comments(number)).toHaveLength(1);
  });
});

describe.each([
  ["off", PlainOctokit],
  ["on", ProbotOctokit],
])("with Probot's throttling and retries %s", (_, Octokit) => {
  it("a lost write is not repeated", async () => {
    const { repo, origin, sandbox, number } = await withPull({}, { Octokit });
    sandbox.fail({ route: POST_COMMENT, status: 502, when: "after" });
    await repo.comments.post(number, "k", "Hello");
    expect(origin.comments(number)).toHaveLength(1);
  });

  it("a long rate limit is not slept through", async () => {
    const { repo, sandbox } = await openDocs({}, { Octokit });
    const reset = Math.floor(Date.now() / 1000) + 3000;
    const headers = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": `${reset}` };
    sandbox.fail({ route: `GET ${REPO}/git/ref/{ref}`, status: 403, headers });
    sandbox.fail({ route: "POST /graphql", status: 403, headers });
    const failure = { kind: "rate-limited", retryAt: new Date((reset + 1) * 1000) };
    await expect(repo.branches.head("main")).rejects.toMatchObject(failure);
    await expect(repo.snapshot("main").read(["a.md"], 9)).rejects.toMatchObject(failure);
  });
});

it("renews a token that expires during a run", async () => {
  const { repo, origin, asked } = await openDocs();
  vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 61 * 60_000 });
  onTestFinished(() => vi.useRealTimers());
  expect(await repo.branches.head("main")).toBe(origin.head("main"));
  expect(asked()).toEqual(["/app/installations/{installation_id}/access_tokens", "/git/ref/{ref}"]);
});
