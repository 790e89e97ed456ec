import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { ADMIN, refuse, serveRoutes, TOKEN } from "./server.ts";

const { version } = JSON.parse(readFileSync("package.json", "utf8"));

const hang = () => new Promise<never>(() => undefined);

const store = {
  ping: async () => undefined,
  backlog: async () => ({ waiting: 3, running: 2, oldestWaitingMs: 1500 }),
  totals: {
    add: refuse,
    all: async () => [
      { name: "jobs", label: "done", value: 7 },
      { name: "jobs", label: 'said "no"', value: 1 },
      { name: "stage_seconds", label: "triage", value: 4.5 },
      { name: "stages", label: "triage", value: 7 },
      { name: "model_calls", label: "", value: 30 },
      { name: "tokens", label: "cache_read", value: 9000 },
      { name: "dollars", label: "a", value: 0.25 },
      { name: "dollars", label: "b", value: 0.5 },
      { name: "unknown", label: "", value: 1 },
    ],
  },
};

async function ask(path: string, services = {}, init?: RequestInit) {
  return (await serveRoutes({ store, queue: { ping: store.ping }, ...services })).ask(path, init);
}

describe("GET /health", () => {
  it("names the store, the queue and the version", async () => {
    const response = await ask("/health?from=balancer");
    expect(response.status).toBe(200);
    expect(await response.json()).toEqual({ store: "ok", queue: "ok", version });
  });

  it.each([
    ["the store fails", { store: { ...store, ping: refuse } }, { store: "down", queue: "ok" }],
    ["the queue hangs", { queue: { ping: hang } }, { store: "ok", queue: "down" }],
  ])("answers 503, with no detail, when %s", async (_, services, states) => {
    const response = await ask("/health", services);
    expect(response.status).toBe(503);
    expect(await response.json()).toEqual({ ...states, version });
  });
});

describe("GET /metrics", () => {
  it("reports the store's figures", async () => {
    const response = await ask("/metrics", {}, ADMIN);
    expect(response.headers.get("content-type")).toContain("version=0.0.4");
    expect((await response.text()).match(/^\w.*/gm)).toEqual([
      'docnerd_jobs_total{outcome="done"} 7',
      'docnerd_jobs_total{outcome="said \\"no\\""} 1',
      'docnerd_stage_seconds_total{stage="triage"} 4.5',
      'docnerd_stages_total{stage="triage"} 7',
      "docnerd_model_calls_total 30",
      'docnerd_tokens_total{kind="cache_read"} 9000',
      "docnerd_dollars_total 0.75",
      'docnerd_queue_jobs{state="waiting"} 3',
      'docnerd_queue_jobs{state="running"} 2',
      "docnerd_queue_oldest_waiting_seconds 1.5",
    ]);
  });

  it.each([undefined, ""])("does not exist when the admin token is %j", async (adminToken) => {
    expect((await ask("/metrics", { adminToken })).status).toBe(404);
  });

  it.each(["", "Bearer", "Bearer other", `Bearer ${TOKEN}x`, `Basic ${TOKEN}`, TOKEN])(
    "refuses the authorization %j",
    async (authorization) => {
      const response = await ask("/metrics", {}, { headers: { authorization } });
      expect([response.status, response.headers.get("www-authenticate")]).toEqual([401, "Bearer"]);
    },
  );

  it("answers 503, with no detail, when the store fails", async () => {
    const response = await ask("/metrics", { store: { ...store, backlog: refuse } }, ADMIN);
    expect([response.status, await response.text()]).toEqual([503, "The store does not answer.\n"]);
  });
});

it.each([
  ["GET", "/healthy"],
  ["POST", "/health"],
  ["POST", "/api/github/webhooks"],
  ["GET", "/apiary"],
])("passes on %s %s", async (method, path) => {
  expect((await ask(path, {}, { method })).status).toBe(418);
});
