import { admit, CHALLENGE, type Visit } from "./access/admit.ts";
import { signInCookie, signOutCookie } from "./access/cookie.ts";
import { readOwnForm } from "./access/form.ts";
import { isSecret } from "./access/token.ts";
import { redirect, Refusal, type Answer } from "./answer.ts";
import { readRunFilter } from "./data/filters.ts";
import { readOverview } from "./data/overview.ts";
import { controlRun, readRun, readRuns } from "./data/runs.ts";
import { layout, type Frame, type View } from "./pages/layout.ts";
import { overviewPage } from "./pages/overview/overview.ts";
import { refusalPage } from "./pages/refusal.ts";
import { runPage } from "./pages/run/run.ts";
import { signInPage } from "./pages/sign-in.ts";
import { dispatch, type Route } from "./router.ts";
import type { WebServices } from "./services.ts";
import { ASSETS } from "./style/assets.ts";

type Call = Visit & { readonly services: WebServices; readonly frame: Frame };

const HOME = "/dashboard";
/** Where signing in may lead. Anything wider would make the form a redirect to other sites. */
const PAGE = /^\/dashboard(?:\/runs\/\d+)?(?:\?[!-~]*)?$/;

const ROUTES: readonly Route<Call>[] = [
  { method: "GET", path: /^\/dashboard\/?$/, answer: showOverview },
  { method: "GET", path: /^\/dashboard\/runs\/(\d{1,9})$/, answer: showRun },
  { method: "POST", path: /^\/dashboard\/runs\/(\d{1,9})\/(retry|cancel)$/, answer: control },
  { method: "GET", path: /^\/dashboard\/sign-in$/, answer: () => redirect(HOME) },
  {
    method: "POST",
    path: /^\/dashboard\/sign-out$/,
    answer: ({ request }) => redirect(HOME, { "set-cookie": signOutCookie(request) }),
  },
];

export async function dashboard(visit: Visit, services: WebServices): Promise<Answer> {
  const { request, path } = visit;
  // The sign-in page needs these, and they hold no data.
  const asset = ASSETS.get(path);
  if (asset) return asset;

  let frame: Frame = {};
  try {
    if (request.method === "POST" && path === "/dashboard/sign-in") return await signIn(visit);
    frame = { csrf: await admit(visit), isDryRun: services.isDryRun };
    return await dispatch(ROUTES, request.method, path, { ...visit, services, frame });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const view = error.status === 401 ? signInPage(pageOrHome(request.url)) : refusalPage(error);
    return page(view, frame, error);
  }
}

async function signIn({ request, adminToken }: Visit): Promise<Answer> {
  const form = await readOwnForm(request);
  const next = pageOrHome(form.get("next"));
  if (isSecret(form.get("token")?.trim() ?? "", adminToken))
    return redirect(next, { "set-cookie": signInCookie(request, adminToken) });
  return page(signInPage(next, "That is not the admin token."), {}, { status: 401, headers: CHALLENGE });
}

async function showOverview({ query, services, frame }: Call): Promise<Answer> {
  const filter = readRunFilter(query);
  const [overview, runs] = await Promise.all([readOverview(services), readRuns(filter, services)]);
  return page(overviewPage(overview, { runs, filter, query }), frame);
}

async function showRun({ query, services, frame }: Call, id: string): Promise<Answer> {
  return page(runPage(await readRun(id, services), frame, query.get("done")), frame);
}

async function control({ services }: Call, id: string, action: string): Promise<Answer> {
  await controlRun(id, action, services);
  return redirect(`${HOME}/runs/${id}?done=${action}`);
}

function pageOrHome(address?: string | null): string {
  return address && PAGE.test(address) ? address : HOME;
}

function page(view: View, frame: Frame, { status, headers }: Omit<Answer, "body"> = { status: 200 }): Answer {
  return {
    status,
    body: layout(view, frame).text,
    headers: { "content-type": "text/html; charset=utf-8", ...headers },
  };
}
