import { expect, it } from "vitest";
import { core, docsPull, track, web } from "../store/records.ts";
import { ADMIN, openWeb, refuse } from "./server.ts";

const ISO = expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/);
const POST = { ...ADMIN, method: "POST" };

it("gives the queue, and each repository's last 30 days", async () => {
  const { store, addRun, json } = await openWeb();
  await addRun("a");
  await store.records.spend.add(core, 0.25);
  await store.records.tracks.setEnding(track({ docsPull: docsPull(1) }), "merged-changed");
  const { days, ...overview } = await json("/api/overview");
  expect(days).toEqual(Array(30).fill(expect.stringMatching(/^\d{4}-\d\d-\d\d$/)));
  expect(overview).toMatchObject({
    isDryRun: false,
    queue: { waiting: 1, running: 0, jobs: [{ id: "a", kind: "run", pull: 7, createdAt: ISO }] },
    repositories: [
      {
        repository: "acme/core",
        dollars: 0.25,
        dollarsByDay: [...Array(29).fill(0), 0.25],
        docsPulls: { mergedUntouched: 0, mergedChanged: 1, closed: 0 },
      },
    ],
  });
});

it("filters runs, and pages through them with the filters kept", async () => {
  const { addRun, json, text } = await openWeb();
  await addRun("a", {}, { outcome: "failed" });
  await addRun("b", { ...web, cause: "merge", asker: undefined });
  await addRun("c");
  const ids = async (query: string) => (await json(`/api/runs?${query}`)).runs.map(({ id }) => id);
  const queries = ["outcome=&asker=", "repository=Other/Web", "outcome=failed", "cause=merge", "asker=ADA"];
  expect(await Promise.all(queries.map(ids))).toEqual([[3, 2, 1], [2], [1], [2], [3, 1]]);

  const { next } = await json("/api/runs?asker=ada&limit=1");
  expect(await json(next)).toEqual({
    runs: [expect.objectContaining({ id: 1, startedAt: ISO, endedAt: ISO })],
  });
  expect(await text("/dashboard?asker=ada&limit=1")).toContain(
    'href="/dashboard?asker=ada&#38;limit=1&#38;before=3"',
  );
});

it("filters the audit log", async () => {
  const { store, json } = await openWeb();
  const entry = {
    event: "asked",
    repository: "acme/core",
    pull: 7,
    actor: "ada",
    job: "a",
    action: "doc",
    detail: {},
  } as const;
  await store.audit.append(entry);
  await store.audit.append({
    event: "wrote",
    repository: "other/web",
    job: "b",
    action: "commit",
    detail: {},
  });
  const found = async (query: string) => (await json(`/api/audit?${query}`)).entries.map(({ seq }) => seq);
  for (const query of [
    "event=asked",
    "repository=acme/core",
    "pull=7",
    "actor=ada",
    "job=a",
    "action=doc",
    "before=2",
  ])
    expect(await found(query), query).toEqual([1]);
  expect([await found("since=2020-01-01"), await found("until=2020-01-01T00:00:00%2B01:00")]).toEqual([
    [2, 1],
    [],
  ]);
  expect((await json("/api/audit?limit=1")).next).toBe("/api/audit?limit=1&before=2");
});

it("names a bad parameter and what it takes", async () => {
  const { ask } = await openWeb();
  for (const [path, words] of [
    ["/api/runs?outcome=toString", /outcome.* takes one of running, published/],
    ["/api/runs?limit=201", /limit.* from 1 to 200/],
    ["/api/runs?before=99999999999", /before.* a whole number/],
    ["/api/runs?asker=a%00", /asker.* one line/],
    ["/api/runs?repo=a/b", /no parameter .*repo.*Use repository, outcome/],
    ["/api/runs?cause=merge&cause=update", /cause.* only one value/],
    ["/api/audit?since=2026-02-30", /since.* an ISO date or time/],
    ["/dashboard?repository=core", /repository.* owner\/name/],
  ] as const) {
    const response = await ask(path, ADMIN);
    expect([response.status, await response.text()]).toEqual([400, expect.stringMatching(words)]);
  }
});

it("retries and cancels the runs that allow it, and says why not otherwise", async () => {
  const { store, ask, addRun, json } = await openWeb();
  await addRun("a");
  await store.records.runs.addStage("a", "main", "narrative");
  const post = async (path: string) =>
    ask(path, POST).then(async (response) => [response.status, await response.json()]);
  expect(await post("/api/runs/1/retry")).toEqual([
    409,
    { error: expect.stringContaining("Only a run that failed") },
  ]);
  expect(await post("/api/runs/2/retry")).toEqual([404, { error: expect.stringContaining("no run 2") }]);
  expect(await post("/api/runs/1/cancel")).toEqual([202, { job: "a" }]);
  expect(await post("/api/runs/1/retry")).toEqual([202, { job: "retry:1" }]);
  expect(await json("/api/runs/1")).toMatchObject({
    outcome: "cancelled",
    mayRetry: false,
    mayCancel: false,
    stages: [{ name: "narrative", startedAt: ISO, endedAt: ISO }],
    audit: [{ action: "cancel", actor: "(operator)" }, { action: "retry" }],
  });
});

it("answers 503 when the store fails, and tells only the log why", async () => {
  const { store, ask, log } = await openWeb();
  Object.assign(store.history, { runs: refuse, run: refuse, jobs: refuse });
  Object.assign(store.audit, { find: refuse });
  for (const path of [
    "/api/overview",
    "/api/runs",
    "/api/runs/1",
    "/api/audit",
    "/dashboard",
    "/dashboard/runs/1",
  ]) {
    const response = await ask(path, ADMIN);
    expect([response.status, await response.text()]).toEqual([
      503,
      expect.not.stringContaining("authentication"),
    ]);
  }
  expect(log.warn.mock.calls[0][0].err.message).toContain("authentication");
});
