import { authorise, requireCredential } from "./access.ts";
import { type Call, Refusal, type Reply, type Route } from "./route.ts";
import { appRoutes } from "./routes/apps.ts";
import { checkRoutes } from "./routes/checks.ts";
import { contentRoutes } from "./routes/contents.ts";
import { deliveryRoutes } from "./routes/deliveries.ts";
import { graphqlRoutes } from "./routes/graphql.ts";
import { historyRoutes } from "./routes/history.ts";
import { issueRoutes } from "./routes/issues.ts";
import { objectRoutes } from "./routes/objects.ts";
import { pullRoutes } from "./routes/pulls.ts";
import { refRoutes } from "./routes/refs.ts";
import { repoRoutes } from "./routes/repos.ts";
import { reviewRoutes } from "./routes/reviews.ts";
import { findRepo } from "./state.ts";

export const ROUTES: readonly Route[] = [
  ...appRoutes,
  ...deliveryRoutes,
  ...repoRoutes,
  ...historyRoutes,
  ...refRoutes,
  ...objectRoutes,
  ...contentRoutes,
  ...pullRoutes,
  ...reviewRoutes,
  ...issueRoutes,
  ...checkRoutes,
  ...graphqlRoutes,
];

export interface Match {
  readonly route: Route;
  readonly template: string;
  readonly param: Call["param"];
}

/** These parameters end their templates, and may hold slashes, encoded or not. */
const SPANNING = /\/\{(ref|path|basehead|tree_sha)\}$/;

const MATCHERS = ROUTES.map((route) => {
  const source = route.name.replace(SPANNING, "(?:/(?<$1>.*))?").replace(/\{(\w+)\}/g, "(?<$1>[^/]+)");
  return { route, pattern: new RegExp(`^${source}$`) };
});

export function templateOf(route: Route): string {
  return route.name.slice(route.name.indexOf("/"));
}

/** Enterprise Server has REST under `/api/v3`, and GraphQL beside it, not within it. */
export function withoutPrefix(pathname: string): string {
  return pathname.replace(/^\/api(\/v3(?=\/(?!graphql$))|(?=\/graphql$))/, "");
}

export function matchRoute(method: string, path: string): Match | undefined {
  for (const { route, pattern } of MATCHERS) {
    const match = pattern.exec(`${method} ${path}`);
    if (match)
      return { route, template: templateOf(route), param: (name) => decode(match.groups?.[name] ?? "") };
  }
  return undefined;
}

export function runRoute(route: Route, call: Call): Reply | Promise<Reply> {
  if (takesCredential(route)) {
    requireCredential(call.caller, route.needs);
    return route.handle(call);
  }
  const repo = findRepo(call.world, call.param("owner"), call.param("repo"));
  return route.handle(call, authorise(call.caller, repo, route.needs));
}

function takesCredential(route: Route): route is Extract<Route, { needs: string }> {
  return typeof route.needs === "string";
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Refusal(400, "Bad Request");
  }
}
