import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { openBackend } from "../../src/queue/open.ts";
import { webRoutes } from "../../src/web/routes.ts";
import type { WebServices } from "../../src/web/services.ts";
import { noObjections, run } from "../store/records.ts";

export const TOKEN = "an-admin-token";
export const ADMIN = { headers: { authorization: `Bearer ${TOKEN}` } };

export const refuse = () => Promise.reject(new Error("password authentication failed for user docnerd"));

/** Returns the origin of a loopback server that lasts for one test. */
export async function listen(handle: RequestListener) {
  const server = createServer(handle);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

/** A request that the routes pass on gets a 418. */
export async function serveRoutes(services: Partial<WebServices>) {
  const defaults = { adminToken: TOKEN, webhookPath: "/api/github/webhooks", isDryRun: false };
  const handle = webRoutes({ ...defaults, ...services } as WebServices);
  const origin = await listen(async (request, response) => {
    if (!(await handle(request, response))) response.writeHead(418).end();
  });
  const ask = (path: string, init?: RequestInit) => fetch(origin + path, { redirect: "manual", ...init });
  return { origin, ask };
}

/** The routes over a real, empty store, with no worker. */
export async function openWeb(services: Partial<WebServices> = {}) {
  const dataDir = await mkdtemp(join(tmpdir(), "docnerd-web-"));
  const log = { warn: vi.fn() };
  const { store, queue, close } = await openBackend({ dataDir, log });
  onTestFinished(() => close().then(() => rm(dataDir, { recursive: true })));
  const { origin, ask } = await serveRoutes({ store, queue, log, ...services });

  /** With an ending, the run has ended. Its job stays in the queue. */
  async function addRun(job: string, more = {}, ending?: object) {
    const added = run(job, more);
    const task = { kind: "run", repo: { owner: "acme", name: "core" }, pull: 7, cause: "button" };
    await queue.add({ id: job, installation: 1, repository: added.repository, lane: job, task });
    await store.records.runs.admit([added], noObjections);
    if (ending)
      await store.records.runs.end(job, added.branch, { report: { receipt: { calls: 0 } }, ...ending });
  }
  const json = async (path: string) => (await ask(path, ADMIN)).json();
  const text = async (path: string) => (await (await ask(path, ADMIN)).text()).replace(/\s+/g, " ");
  return { store, queue, log, origin, ask, addRun, json, text };
}
