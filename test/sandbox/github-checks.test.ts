import { expect, it } from "vitest";
import { APP, APP_PERMISSIONS } from "../../sandbox/github/state.ts";
import { at, openRig, refused } from "./rig.ts";

const note = { path: "a", start_line: 1, end_line: 1, annotation_level: "notice", message: "Stale" };
const button = { label: "Write", description: "Opens a docs PR", identifier: "write" };
const output = (more) => ({ output: { title: "Title", summary: "Summary", ...more } });
const long = (length) => "x".repeat(length);

async function openChecks() {
  const rig = await openRig();
  const head_sha = rig.docs.head("main");
  const create = (more, api = rig.api) =>
    api.checks.create({ ...at, name: "docs", head_sha, conclusion: "neutral", ...more });
  return { ...rig, create };
}

it("keeps check runs, and lists the newest of each App and name unless asked for all", async () => {
  const { docs, api, create } = await openChecks();
  await create({ external_id: "old" });
  await create({ external_id: "new", actions: [button], ...output({ annotations: [note] }) });
  docs.setCheck("main", { name: "docs" });
  docs.setCheck("main", { name: "docs", conclusion: "failure" });
  docs.setCheck("main", { name: "test" });
  const list = async (query) =>
    (await api.paginate(api.checks.listForRef, { ...at, ref: "main", per_page: 2, ...query })).map(
      (run) => run.external_id || (run.conclusion ?? run.status),
    );
  expect(await list()).toEqual(["in_progress", "failure", "new"]);
  expect(await list({ check_name: "docs", filter: "all" })).toEqual(["failure", "new", "old"]);
  expect(await list({ app_id: APP.id })).toEqual(["new"]);
  await refused(list({ ref: "absent" }), 422, "No commit found");
  expect(docs.checkRuns("main")).toMatchObject([
    { externalId: "old" },
    { conclusion: "neutral", output: { title: "Title" }, annotations: [note], actions: [button] },
  ]);
});

it("holds a check run to GitHub's limits", async () => {
  const { docs, create, violations, github, withToken } = await openChecks();
  for (const [change, message] of [
    [output({ annotations: Array(51).fill(note) }), "No more than 50 items are allowed; 51 were supplied."],
    [output({ summary: long(65_536) }), "Only 65535 characters are allowed; 65536 were supplied."],
    [output({ summary: "é".repeat(40_000) }), "summary exceeds a maximum bytesize of 65535"],
    [output({ annotations: [{ ...note, title: long(256) }] }), "maximum is 255"],
    [output({ annotations: [{ ...note, message: long(65_537) }] }), "message exceeds"],
    [output({ annotations: [{ ...note, start_line: 0 }] }), "start_line"],
    [{ actions: [{ ...button, label: long(21) }] }, "Only 20 characters"],
    [{ actions: [{ ...button, description: long(41) }] }, "Only 40 characters"],
    [{ actions: [{ ...button, identifier: long(21) }] }, "Only 20 characters"],
    [{ actions: Array(4).fill(button) }, "No more than 3 items"],
    [{ status: "completed", conclusion: undefined }, "conclusion"],
    [{ head_sha: "main" }, "No commit found for SHA: main"],
  ]) {
    await refused(create(change), 422, message);
  }
  expect(violations.splice(0).filter((violation) => !violation.includes(": request"))).toEqual([]);
  await refused(create({}, withToken(github.tokenFor("writer"))), 403, "via a GitHub App");
  await create(output({ summary: long(65_535), annotations: Array(50).fill(note) }));
  expect(docs.checkRuns()).toHaveLength(1);
});

it("combines the latest status of each context", async () => {
  const { docs, api } = await openRig();
  const combined = async () => (await api.repos.getCombinedStatusForRef({ ...at, ref: "main" })).data;
  expect(await combined()).toMatchObject({ state: "pending", statuses: [] });
  docs.setStatus("main", { context: "ci", state: "error" });
  expect((await combined()).state).toBe("failure");
  docs.setStatus("main", { context: "ci", state: "success" });
  expect(await combined()).toMatchObject({ state: "success", total_count: 1 });
});

it("lists a commit's workflow runs, newest first", async () => {
  const { docs, api, openPull } = await openRig();
  openPull();
  docs.setWorkflow("main", { name: "Release" });
  for (const conclusion of [undefined, "failure", undefined])
    docs.setWorkflow("topic", { name: "CI", conclusion });
  const { data } = await api.actions.listWorkflowRunsForRepo({ ...at, head_sha: docs.head("topic") });
  expect(data.workflow_runs).toMatchObject([
    { path: ".github/workflows/ci.yml", conclusion: null, pull_requests: [{ number: 1 }] },
    { conclusion: "failure" },
  ]);
});

it.each([
  ["checks", ({ create }) => create()],
  ["checks", ({ api }) => api.checks.listForRef({ ...at, ref: "main" })],
  ["statuses", ({ api }) => api.repos.getCombinedStatusForRef({ ...at, ref: "main" })],
  ["actions", ({ api }) => api.actions.listWorkflowRunsForRepo(at)],
])("needs the permission %s", async (permission, call) => {
  const rig = await openChecks();
  rig.github.setPermissions("acme", { ...APP_PERMISSIONS, [permission]: undefined });
  await refused(call(rig), 403, "not accessible by integration");
});
