import { describe, expect, it, onTestFinished, vi } from "vitest";
import { connectWithToken } from "../../src/github/connect.ts";
import { MAX_ANNOTATIONS } from "../../src/github/github.ts";
import { DOCS, openDocs, REPO } from "./sandbox.ts";

async function withCommit(repoOptions) {
  const docs = await openDocs(repoOptions);
  const commit = docs.origin.head("main");
  const run = { name: "Docs", commit, key: "a", conclusion: "neutral", title: "Title", summary: "Summary" };
  return {
    ...docs,
    commit,
    checks: docs.repo.checks,
    publish: (own) => docs.repo.checks.publish({ ...run, ...own }),
  };
}

describe("a check run", () => {
  it.each(["before", "after"])("appears once when a failure comes %s the write", async (when) => {
    const { publish, origin, sandbox } = await withCommit();
    sandbox.fail({ route: `POST ${REPO}/check-runs`, when });
    await publish();
    await publish();
    expect(origin.checkRuns()).toMatchObject([
      { externalId: "a", status: "completed", conclusion: "neutral" },
    ]);
  });

  it("is added unless our newest of its name has its key", async () => {
    const { publish, origin } = await withCommit();
    for (const key of "aba") await publish({ key });
    await publish({ name: "Other" });
    origin.setCheck("main", { name: "Docs" });
    await publish();
    expect(origin.checkRuns().map(({ externalId }) => externalId)).toEqual([..."abaa"]);
  });

  it("is cut to GitHub's limits, between characters", async () => {
    const { publish, origin } = await withCommit();
    const long = "😀".repeat(20_000);
    const note = { path: "a.md", line: 3, level: "warning", title: "Stale", message: "Stale" };
    const annotations = [{ ...note, title: long, message: long }, ...Array(60).fill(note)];
    const button = { label: long, description: long, identifier: long };
    const huge = { name: long, title: long, summary: long, annotations, button };
    await publish(huge);
    await publish(huge);
    const cut = expect.stringMatching(/^😀+…$/u);
    expect(origin.checkRuns()).toMatchObject([
      {
        output: { title: cut, summary: cut },
        annotations: { length: MAX_ANNOTATIONS, 0: { start_line: 3, end_line: 3, title: cut, message: cut } },
        actions: [{ label: cut, description: cut }],
      },
    ]);
  });
});

describe("what has run on a commit", () => {
  it("is other Apps' newest check runs, from every page", async () => {
    const { checks, publish, origin, commit } = await withCommit();
    origin.setCheck("main", { name: "test", conclusion: "failure" });
    origin.setCheck("main", { name: "test" });
    for (let n = 0; n < 100; n++) origin.setCheck("main", { name: `job ${n}`, conclusion: "success" });
    await publish();
    const runs = await checks.runs(commit);
    expect(runs).toHaveLength(101);
    expect(runs.slice(0, 2)).toEqual([{ name: "test" }, { name: "job 0", conclusion: "success" }]);
  });

  it("is the latest statuses, in the words of check runs", async () => {
    const { checks, origin, commit } = await withCommit();
    origin.setStatus("main", { context: "success", state: "failure" });
    for (const state of ["success", "pending", "error"]) origin.setStatus("main", { context: state, state });
    expect(await checks.statuses(commit)).toEqual([
      { name: "success", conclusion: "success" },
      { name: "pending" },
      { name: "error", conclusion: "failure" },
    ]);
  });

  it("is the newest run of each workflow", async () => {
    const { checks, origin, commit } = await withCommit();
    origin.setWorkflow("main", { name: "CI", path: "ci.yml", conclusion: "failure" });
    origin.setWorkflow("main", { name: "CI", path: "ci.yml", conclusion: "success" });
    origin.setWorkflow("main", { name: "CI", path: "slow.yml" });
    origin.setWorkflow(origin.commit("main", { files: { "a.md": "a" } }), { name: "Later" });
    expect(await checks.workflows(commit)).toEqual([
      { name: "CI", path: "ci.yml", conclusion: "success" },
      { name: "CI", path: "slow.yml" },
    ]);
  });
});

describe("jobs of one name in several suites", () => {
  /** Suites 1 and 2 are runs of one workflow. The answers are canned: the sandbox has one suite for each App. */
  async function conclusions({ login = "dev", workflowStatus = 200 }) {
    const app = { slug: "github-actions" };
    const check_runs = ["cancelled", "failure", "success"].map((conclusion, at) => ({
      id: at,
      name: "test",
      conclusion,
      app,
      check_suite: { id: at + 1 },
    }));
    const workflow_runs = ["ci.yml", "ci.yml", "lint.yml"].map((path, at) => ({
      path,
      check_suite_id: at + 1,
    }));
    const answers = {
      docs: Response.json({ name: "docs", owner: { login: "acme" } }),
      user: Response.json({ login }),
      "check-runs": Response.json({ check_runs: check_runs.reverse() }),
      runs: Response.json({ workflow_runs }, { status: workflowStatus }),
    };
    vi.stubGlobal("fetch", (url) => Promise.resolve(answers[new URL(url).pathname.split("/").at(-1)]));
    onTestFinished(() => vi.unstubAllGlobals());
    const repo = await connectWithToken({ token: "t", baseUrl: "http://github.invalid" }).open(DOCS);
    return (await repo.checks.runs("main")).map(({ conclusion }) => conclusion);
  }

  it.each(["dev", "github-actions[bot]"])("count once for each workflow, as %s", async (login) => {
    expect(await conclusions({ login })).toEqual(["failure", "success"]);
  });

  it("all count when the workflows cannot be read", async () => {
    expect(await conclusions({ workflowStatus: 403 })).toEqual(["cancelled", "failure", "success"]);
  });
});

it.each([
  ["Checks: write", {}, ({ publish }) => publish()],
  ["Checks: write", { checks: "read" }, ({ publish }) => publish()],
  ["Checks: read", {}, ({ checks, commit }) => checks.runs(commit)],
  ["Actions: read", {}, ({ checks, commit }) => checks.workflows(commit)],
  ["Commit statuses: read", {}, ({ checks, commit }) => checks.statuses(commit)],
])("names %s when the App has %j", async (name, permissions, act) => {
  const docs = await withCommit({ private: true });
  docs.sandbox.setPermissions("acme", { metadata: "read", contents: "write", ...permissions });
  await expect(act(docs)).rejects.toMatchObject({
    kind: "forbidden",
    message: expect.stringContaining(name),
  });
});
