import { admit, type Visit } from "./access/admit.ts";
import { json, Refusal, type Answer } from "./answer.ts";
import { readAudit } from "./data/audit.ts";
import { pageLink, readAuditFilter, readRunFilter } from "./data/filters.ts";
import { readOverview } from "./data/overview.ts";
import type { Page } from "./data/page.ts";
import { controlRun, readRun, readRuns } from "./data/runs.ts";
import { dispatch, type Route } from "./router.ts";
import type { WebServices } from "./services.ts";

type Call = Visit & { readonly services: WebServices };

const ROUTES: readonly Route<Call>[] = [
  {
    method: "GET",
    path: /^\/api\/overview$/,
    answer: async ({ services }) => json(200, await readOverview(services)),
  },
  {
    method: "GET",
    path: /^\/api\/runs$/,
    answer: async (call) => list("runs", await readRuns(readRunFilter(call.query), call.services), call),
  },
  {
    method: "GET",
    path: /^\/api\/runs\/(\d{1,9})$/,
    answer: async ({ services }, id) => json(200, await readRun(id, services)),
  },
  {
    method: "POST",
    path: /^\/api\/runs\/(\d{1,9})\/(retry|cancel)$/,
    answer: async ({ services }, id, action) => json(202, { job: await controlRun(id, action, services) }),
  },
  {
    method: "GET",
    path: /^\/api\/audit$/,
    answer: async (call) =>
      list("entries", await readAudit(readAuditFilter(call.query), call.services), call),
  },
];

export async function api(visit: Visit, services: WebServices): Promise<Answer> {
  try {
    await admit(visit);
    return await dispatch(ROUTES, visit.request.method, visit.path, { ...visit, services });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    return json(error.status, { error: error.message }, error.headers);
  }
}

function list(name: string, { items, before }: Page<unknown>, { path, query }: Visit): Answer {
  return json(200, { [name]: items, next: before && pageLink(path, query, before) });
}
