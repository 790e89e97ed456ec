import { execFileSync } from "node:child_process";
import { createHmac } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { afterEach, beforeEach, describe, expect, it, onTestFinished, vi } from "vitest";
import { at, guide, openRig, refused } from "./rig.ts";

const limits = { treeEntries: 5, pullFiles: 6, pullCommits: 2, compareFiles: 2, compareCommits: 2 };
let github, docs, app, api, withToken, asApp, install, openPull;

beforeEach(async () => {
  ({ github, docs, app, api, withToken, asApp, install, openPull } = await openRig({ limits }));
});

afterEach(() => {
  vi.useRealTimers();
});

describe("access", () => {
  it("tells the App, an installation and a person apart", async () => {
    expect((await app.apps.getAuthenticated()).data.slug).toBe("docnerd");
    expect((await withToken(github.tokenFor("writer")).users.getAuthenticated()).data.login).toBe("writer");
    await refused(api.users.getAuthenticated(), 403, "not accessible by integration");
    await refused(api.apps.getAuthenticated(), 401);
    await refused(withToken("a.b.c").apps.getAuthenticated(), 401, "could not be decoded");
    await refused((await asApp("9")).rest.apps.getAuthenticated(), 404, "Integration not found");
  });

  it("issues long tokens that last an hour", async () => {
    expect((await install()).length).toBeGreaterThan(40);
    await api.repos.get(at);
    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3_600_001 });
    await refused(api.repos.get(at), 401, "Bad credentials");
  });

  it("hides private repositories beyond the installation, and only lets public ones be read", async () => {
    github.createRepo("acme/secret", { private: true, installed: false });
    const sha = github.createRepo("other/open").head("main");
    const open = { owner: "other", repo: "open" };
    await refused(api.repos.get({ ...at, repo: "secret" }), 404);
    await refused(app.apps.getRepoInstallation({ ...at, repo: "secret" }), 404);
    expect((await api.repos.get(open)).data.private).toBe(false);
    await refused(api.git.createRef({ ...open, ref: "refs/heads/x", sha }), 403);
  });

  it("holds a token to the installation's permissions and to its own narrowing", async () => {
    const branch = { ...at, ref: "refs/heads/x", sha: docs.head("main") };
    await refused(withToken(await install({ permissions: { contents: "read" } })).git.createRef(branch), 403);
    await refused(install({ permissions: { issues: "write" } }), 422, "not granted");
    await refused(withToken(github.tokenFor("reader")).git.createRef(branch), 404);
    github.setPermissions("acme", { contents: "read" });
    await refused(api.git.createRef(branch), 403);
  });

  it.each([
    ["writer", "write"],
    ["reader", "read"],
    ["stranger", "none"],
  ])("gives %s %s", async (username, permission) => {
    const { data } = await api.repos.getCollaboratorPermissionLevel({ ...at, username });
    expect(data.permission).toBe(permission);
  });
});

describe("git data", () => {
  const entry = { path: "docs/é.md", mode: "100644", type: "blob", content: "é\n" };

  it("writes commits that git accepts, and keeps other files only with base_tree", async () => {
    const { data: base } = await api.git.getCommit({ ...at, commit_sha: docs.head("main") });
    const { data: bare } = await api.git.createTree({ ...at, tree: [entry] });
    expect(bare.tree.map(({ path }) => path)).toEqual(["docs"]);
    const { data: tree } = await api.git.createTree({ ...at, base_tree: base.tree.sha, tree: [entry] });
    const { data } = await api.git.createCommit({
      ...at,
      message: "Add",
      tree: tree.sha,
      parents: [base.sha],
    });
    await api.git.updateRef({ ...at, ref: "heads/main", sha: data.sha });
    expect(data.verification.verified).toBe(true);
    expect([docs.read("main", "docs/é.md"), docs.read("main", "docs/guide.md")]).toEqual(["é\n", guide]);
    execFileSync("git", [`--git-dir=${docs.gitDir}`, "fsck", "--strict"], { stdio: "pipe" });
    await refused(api.git.createTree({ ...at, tree: [{ ...entry, path: "../a.md" }] }), 422, "malformed");
  });

  it("matches refs exactly or by prefix, and refuses bad moves", async () => {
    const sha = docs.head("main");
    docs.commit("core/v7.1", { files: { "a.md": "a" } });
    const create = (name) => api.git.createRef({ ...at, ref: `refs/heads/${name}`, sha });
    await create("core/v7.10");
    expect((await api.git.getRef({ ...at, ref: "heads/core/v7.10" })).data.object.sha).toBe(sha);
    expect((await api.git.listMatchingRefs({ ...at, ref: "heads/core/v7.1" })).data).toHaveLength(2);
    expect(await api.paginate(api.repos.listBranches, { ...at, per_page: 2 })).toHaveLength(3);
    await refused(api.git.getRef({ ...at, ref: "heads/core" }), 404);
    await refused(create("main"), 422, "Reference already exists");
    await refused(create("core"), 422, "Reference update failed");
    await refused(create("a..b"), 422, "not a valid ref name");
    await refused(api.git.updateRef({ ...at, ref: "heads/core/v7.1", sha }), 422, "not a fast forward");
  });

  it("lists a folder's tree, truncates a large one, and serves blobs", async () => {
    const { data } = await api.git.getTree({ ...at, tree_sha: "main:docs" });
    expect(data).toMatchObject({ truncated: false, tree: [{ path: "guide.md", size: guide.length }] });
    const { data: blob } = await api.git.getBlob({ ...at, file_sha: data.tree[0].sha });
    expect(Buffer.from(blob.content, "base64").toString()).toBe(guide);
    docs.commit("main", { files: { a: "", b: "" } });
    expect((await api.git.getTree({ ...at, tree_sha: "main", recursive: "1" })).data.truncated).toBe(true);
  });

  it("serves contents, with links and large files as GitHub does", async () => {
    const files = { big: "x".repeat(1_100_000), link: { symlink: "docs.md" }, out: { symlink: "../x" } };
    docs.commit("main", { files });
    const get = async (path) => (await api.repos.getContent({ ...at, path })).data;
    expect(await get("docs")).toMatchObject([{ path: "docs/guide.md" }]);
    expect(await get("big")).toMatchObject({ content: "", encoding: "none" });
    expect(await get("link")).toMatchObject({ type: "file", size: 6 });
    expect(await get("out")).toMatchObject({ type: "symlink", target: "../x" });
  });

  it("compares from the merge base, with caps and pages", async () => {
    const fork = docs.head("main");
    const ids = ["a", "b", "c"].map((name) => docs.commit("topic", { files: { [name]: name } }));
    docs.commit("main", { files: { d: "d" } });
    const compare = async (more) =>
      (await api.repos.compareCommitsWithBasehead({ ...at, basehead: "main...topic", ...more })).data;
    expect(await compare()).toMatchObject({
      status: "diverged",
      total_commits: 3,
      merge_base_commit: { sha: fork },
      commits: [{ sha: ids[1] }, { sha: ids[2] }],
      files: [{ filename: "a" }, { filename: "b" }],
    });
    const second = await compare({ per_page: 2, page: 2 });
    expect([second.commits[0].sha, second.files]).toEqual([ids[2], undefined]);
  });

  it("borrows another repository's objects", () => {
    const copy = github.createRepo("acme/copy", { from: docs.gitDir });
    copy.setBranch("main", docs.head("main"));
    copy.commit("topic", { files: { "docs.md": "changed\n" } });
    expect(copy.diff("main", "topic")).toContain("-index\n+changed");
    expect(copy.log("topic").map(({ message }) => message)).toEqual(["Update files", "Initial commit"]);
  });

  it("answers GraphQL from the real schema, with lossy and cut text", async () => {
    docs.commit("main", {
      files: { latin: Uint8Array.of(0xe9), bin: Uint8Array.of(0), big: "x".repeat(512_001) },
    });
    const query = (fields) => api.graphql(`{ repository(owner: "acme", name: "docs") { ${fields} } }`);
    const blob = (name) => `${name}: object(expression: "main:${name}") { ... on Blob { isTruncated text } }`;
    const { repository } = await query(["latin", "absent", "bin", "big"].map(blob).join(" "));
    expect(repository).toMatchObject({ latin: { text: "\uFFFD" }, absent: null, bin: { text: null } });
    expect([repository.big.isTruncated, repository.big.text.length]).toEqual([true, 512_000]);
    await expect(query("invented")).rejects.toThrow("invented");
  });
});

describe("pull requests", () => {
  it("pages files up to the cap, with renames and missing patches", async () => {
    const pull_number = openPull({
      "a.png": Uint8Array.of(0, 1),
      big: "x\n".repeat(20_001),
      "docs.md": { symlink: "z" },
      "docs/guide.md": null,
      "docs/moved.md": guide,
      "run.sh": "false\n",
      y: "y\n",
      z: "z\n",
    });
    const files = await api.paginate(api.pulls.listFiles, { ...at, pull_number, per_page: 4 });
    expect(files.map(({ filename, status, patch }) => [filename, status, patch])).toEqual([
      ["a.png", "added", undefined],
      ["big", "added", undefined],
      ["docs.md", "changed", expect.stringContaining("+z")],
      ["docs/moved.md", "renamed", undefined],
      ["run.sh", "modified", "@@ -1 +1 @@\n-true\n+false"],
      ["y", "added", "@@ -0,0 +1 @@\n+y"],
    ]);
    expect((await api.pulls.get({ ...at, pull_number })).data.changed_files).toBe(7);
    await refused(api.pulls.get({ ...at, pull_number, mediaType: { format: "diff" } }), 406, "lines");
  });

  it("keeps the change of a merged pull request from a deleted fork", async () => {
    const pull_number = openPull(undefined, { fork: "deleted" });
    docs.commit("main", { files: { later: "" } });
    docs.merge(pull_number);
    expect((await api.pulls.get({ ...at, pull_number })).data).toMatchObject({
      merged: true,
      changed_files: 1,
      head: { repo: null },
    });
    expect((await api.pulls.listCommits({ ...at, pull_number })).data).toHaveLength(1);
    expect([docs.branches(), docs.read("main", "new.md")]).toEqual([["main"], "new\n"]);
  });

  it("creates, finds and updates one pull request for a branch", async () => {
    const create = (more) => api.pulls.create({ ...at, head: "work", base: "main", title: "Docs", ...more });
    docs.setBranch("work", "main");
    await refused(create(), 422, "No commits between");
    docs.commit("work", { files: { a: "a" } });
    await refused(create({ body: "x".repeat(65_537) }), 422, "body is too long");
    const pull_number = (await create()).data.number;
    await refused(create(), 422, "A pull request already exists for acme:work.");
    const ask = (more) => api.pulls.requestReviewers({ ...at, pull_number, ...more });
    await refused(ask({ reviewers: ["writer", "stranger"] }), 422, "collaborators");
    await refused(ask({ reviewers: ["docnerd[bot]"] }), 422, "author");
    await ask({ reviewers: ["reader"], team_reviewers: ["editors"] });
    await api.issues.addLabels({ ...at, issue_number: pull_number, labels: ["docs"] });
    await api.pulls.update({ ...at, pull_number, body: "New" });
    const sha = docs.commit("work", { files: { b: "b" } });
    expect(docs.pulls).toMatchObject([
      { body: "New", labels: ["docs"], reviewers: ["reader", "acme/editors"], head: { sha } },
    ]);
    docs.deleteBranch("work");
    const list = async (state) => (await api.pulls.list({ ...at, head: "acme:work", state })).data.length;
    expect([await list("open"), await list("all")]).toEqual([0, 1]);
  });

  it("keeps comments and their earlier bodies", async () => {
    const thread = { ...at, issue_number: openPull() };
    const { data } = await api.issues.createComment({ ...thread, body: "First" });
    await api.issues.updateComment({ ...at, comment_id: data.id, body: "Second" });
    expect(docs.comments(1)).toMatchObject([
      { author: "docnerd[bot]", body: "Second", earlierBodies: ["First"] },
    ]);
    expect((await api.issues.listComments({ ...thread, since: data.created_at })).data).toHaveLength(1);
    expect((await api.issues.listComments({ ...thread, since: "2999-01-01T00:00:00Z" })).data).toEqual([]);
    await refused(api.issues.createComment({ ...thread, body: "x".repeat(65_537) }), 422, "Body is too long");
    const issue_number = docs.openIssue({ title: "Plain", author: "reader" }).number;
    await refused(api.issues.createComment({ ...at, issue_number, body: "Hi" }), 403);
  });
});

describe("transport", () => {
  it("answers 304 to a known ETag", async () => {
    const { headers } = await api.repos.get(at);
    await refused(api.repos.get({ ...at, headers: { "if-none-match": headers.etag } }), 304);
  });

  it("fails before or after a write", async () => {
    const issue_number = openPull();
    const route = "POST /repos/{owner}/{repo}/issues/{issue_number}/comments";
    github.fail({ route, status: 502 });
    github.fail({ route, when: "after" });
    for (const body of ["refused", "lost", "fine"]) {
      await Promise.allSettled([api.issues.createComment({ ...at, issue_number, body })]);
    }
    expect(github.requests.slice(-3).map(({ status }) => status)).toEqual([502, 0, 201]);
    expect(docs.comments(issue_number).map(({ body }) => body)).toEqual(["lost", "fine"]);
    expect(() => github.fail({ route: "GET /nowhere" })).toThrow("No route");
  });

  it("delivers signed events", async () => {
    const server = createServer(async (request, response) => {
      const digest = createHmac("sha256", github.appEnv.WEBHOOK_SECRET)
        .update(await text(request))
        .digest("hex");
      response.writeHead(request.headers["x-hub-signature-256"] === `sha256=${digest}` ? 200 : 400).end();
    }).listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    const url = `http://127.0.0.1:${server.address().port}`;
    const event = docs.comment(openPull(), { author: "writer", body: "Hi" });
    expect([await github.deliver(url, event), await github.deliver(url, event, { secret: "x" })]).toEqual([
      200, 400,
    ]);
  });
});
