import { createRequire } from "node:module";
import { expect, it } from "vitest";
import { APP, APP_EVENTS } from "../../sandbox/github/state.ts";
import { at, openRig } from "./rig.ts";

const EXAMPLES = createRequire(import.meta.url)("@octokit/webhooks-examples");
/** The sandbox has no organisations and no deployments, and permissions differ by App. */
const VARYING = /\.(organization|deployment|permissions\.\w+)$/;

function missing(model, value, path) {
  if (value === undefined) return VARYING.test(path) ? [] : [path];
  if (model === null || value === null) return [];
  if (typeof model !== "object") return typeof model === typeof value ? [] : [path];
  const keys = Array.isArray(model)
    ? Object.keys(model).slice(0, Math.min(value.length, 1))
    : Object.keys(model);
  return keys.flatMap((key) => missing(model[key], value[key], `${path}.${key}`));
}

/** A pull request with one of the App's check runs, and the events of its checks. */
async function openChecked(options) {
  const rig = await openRig();
  const { docs, api, openPull } = rig;
  openPull(undefined, options);
  const { sha } = docs.pulls[0].head;
  const actions = [{ label: "Write", description: "Opens a docs PR", identifier: "write" }];
  await api.checks.create({
    ...at,
    name: "docs",
    head_sha: sha,
    external_id: "key",
    conclusion: "neutral",
    actions,
  });
  const [run] = docs.checkRuns();
  const checkEvents = [
    docs.clickButton(run, "write", "writer"),
    docs.rerun(run, "writer"),
    docs.rerunSuite(sha, "writer"),
    docs.setCheck(sha, { name: "test" }),
    docs.setCheck(sha, { name: "test", conclusion: "success" }),
    docs.setWorkflow(sha, { name: "CI", conclusion: "success" }),
  ];
  return { ...rig, checkEvents };
}

it("gives each event every field of GitHub's example", async () => {
  const { docs, checkEvents } = await openChecked({ labels: ["cli"] });
  docs.unlabel(1, "cli");
  docs.label(1, "docs");
  const actions = ["opened", "synchronize", "labeled", "unlabeled", "ready_for_review", "closed", "reopened"];
  const events = [
    ...checkEvents,
    ...actions.map((action) => docs.pullEvent(1, action)),
    docs.comment(1, { author: "ci", body: "Hi", bot: true }),
    docs.reviewComment(1, { author: "reader", body: "Hi", path: "new.md", line: 1 }),
    docs.pushEvent("topic"),
  ];
  const gaps = events.flatMap(({ name, payload }) => {
    const alike = EXAMPLES.find((kind) => kind.name === name).examples.filter(
      ({ action, commits }) => action === payload.action && commits?.length !== 0,
    );
    return missing(
      alike.find(({ installation }) => installation) ?? alike[0],
      payload,
      `${name}.${payload.action}`,
    );
  });
  expect(gaps).toEqual([]);
  expect(new Set(events.map(({ name }) => name))).toEqual(new Set(APP_EVENTS));
});

it.each([
  [undefined, [{ number: 1 }], "acme/docs"],
  [true, [], "writer/docs"],
])(
  "names the pull request in check events unless it is from a fork (%s)",
  async (fork, pull_requests, full_name) => {
    const { checkEvents } = await openChecked({ fork });
    for (const { name, payload } of checkEvents) expect(payload[name]).toMatchObject({ pull_requests });
    expect(checkEvents[0].payload).toMatchObject({
      check_run: { external_id: "key", app: { id: APP.id } },
      requested_action: { identifier: "write" },
    });
    expect(checkEvents.at(-1).payload.workflow_run).toMatchObject({
      head_branch: "topic",
      head_repository: { full_name },
    });
  },
);

it("says who did what to a pull request, as things stood then", async () => {
  const { docs, api, openPull } = await openRig();
  const opened = docs.pullEvent(openPull(), "opened");
  const before = docs.head("topic");
  const after = docs.pushToPull(1, { files: { a: "a" }, author: "reader" });
  docs.retitle(1, "Better");
  docs.label(1, "docs", { by: "reader" });
  await api.pulls.update({ ...at, pull_number: 1, state: "closed" });
  expect(
    ["synchronize", "edited", "labeled", "closed"].map((action) => docs.pullEvent(1, action).payload),
  ).toMatchObject([
    { before, after, sender: { login: "reader" } },
    { changes: { title: { from: "Topic" } } },
    { label: { name: "docs" }, sender: { login: "reader" } },
    { pull_request: { state: "closed", merged: false }, sender: { login: APP.login, type: "Bot" } },
  ]);
  expect(opened.payload.pull_request).toMatchObject({
    title: "Topic",
    state: "open",
    labels: [],
    head: { sha: before },
  });
});

it("describes a branch's last move", async () => {
  const { docs } = await openRig();
  const push = () => docs.pushEvent("core/v1").payload;
  const before = docs.commit("core/v1", { files: { a: "a", "docs.md": null, "run.sh": "false\n" } });
  expect(push()).toMatchObject({
    ref: "refs/heads/core/v1",
    created: true,
    commits: [{ added: ["a"], removed: ["docs.md"], modified: ["run.sh"] }],
  });
  const after = docs.commit("core/v1", { files: { b: "b" }, from: "main", author: "writer" });
  expect(push()).toMatchObject({ before, after, forced: true, sender: { login: "writer" } });
  docs.deleteBranch("core/v1");
  expect(push()).toMatchObject({ deleted: true, after: "0".repeat(40), head_commit: null });
  expect(docs.pushEvent("main").payload.commits).toMatchObject([{ message: "Initial commit" }]);
});
