import { decoratedBy, enclosing, nameOf, type Call, type CallFinder } from "./calls.ts";
import { pick, stringOf, stringsOf } from "./expressions.ts";
import type { Declared } from "./surface.ts";

const METHOD = "get|post|put|patch|delete|head|options";
const ROUTING = new RegExp(
  `(^|[.:])(map|http)?(${METHOD}|all|any|request|route|api_route|handle|handlefunc|path)(mapping)?$`,
  "i",
);
const METHOD_IN_NAME = new RegExp(METHOD, "i");
const METHOD_IN_ARGUMENTS = new RegExp(`(?<![a-z_])(?:Method)?(${METHOD})(?![a-z_])`, "gi");
/** Requests look just like routes, apart from who makes them. */
const CLIENT =
  /(client|axios|requests?|https?|httpx|session|fetch\w*|agent|cache|map)(\(\))?\.(?!handle)\w+$/i;
const HANDLER = /^(async\b|func(tion)?\b|\(.*\)[^=]*=>|\w+\s*=>|[\w.:]+(\(|$))/s;

export function routesIn(path: string, findCalls: CallFinder): Declared[] {
  const calls = findCalls(ROUTING);
  const prefixes = routerPrefixes(findCalls);
  const marks = calls.filter((call) => decoratedBy(call));
  return calls.flatMap((call) => {
    const prefix = prefixes.get(call.callee.replace(/\.\w+$/, "")) ?? "";
    if (marks.includes(call)) return markedRoutes(call, marks, prefix);
    return call.name === "path" ? djangoRoute(call, path) : registeredRoutes(call, prefix);
  });
}

/** `v1 := router.Group("/v1")`, `router = APIRouter(prefix="/users")`. */
function routerPrefixes(findCalls: CallFinder): Map<string, string> {
  const prefixes = new Map<string, string>();
  for (const call of findCalls(/(Group|Router|Blueprint|PathPrefix)$/)) {
    const variable = /(\w+)\s*:?=\s*$/.exec(call.lead)?.[1];
    const own = stringOf(pick(call, "prefix", "urlprefix") ?? call.positional[0]);
    const outer = prefixes.get(call.callee.replace(/\.\w+$/, "")) ?? "";
    if (variable && own?.startsWith("/")) prefixes.set(variable, outer + own);
  }
  return prefixes;
}

function registeredRoutes(call: Call, prefix: string): Declared[] {
  const [, method, path] = /^(?:([A-Z]+) )?(\/\S*)$/.exec(stringOf(call.positional[0]) ?? "") ?? [];
  const handler = call.positional.slice(1).at(-1) ?? "";
  const usesResult = /(await|return|=)\s*$/.test(call.lead) && !/^(route|map)/i.test(call.name);
  if (!path || !HANDLER.test(handler) || CLIENT.test(call.callee) || usesResult) return [];
  const listed = call.name === "route" ? handler.replace(/\([^()]*\)/g, " ") : pick(call, "methods");
  const binding = /^[\w.:]+$/.test(handler) ? handler : undefined;
  return routes(method ? [method] : methodsOf(call, listed), [prefix, path], call, binding);
}

function djangoRoute(call: Call, file: string): Declared[] {
  const [path, view = "include("] = call.positional;
  const written = stringOf(path);
  if (!file.endsWith("urls.py") || written === undefined || view.startsWith("include(")) return [];
  return routes(["ANY"], [written], call, view);
}

/** A route from the attributes of a handler, under the path that its class is given. */
function markedRoutes(call: Call, marks: readonly Call[], routerPrefix: string): Declared[] {
  const handler = decoratedBy(call);
  if (!handler || !/function|method/.test(handler.type)) return [];
  const beside = marks.filter((mark) => decoratedBy(mark)?.id === handler.id);
  const isPathOnly = /^(Route|Path)$/.test(call.name);
  if (isPathOnly && beside.some(({ name }) => METHOD_IN_NAME.test(name))) return [];
  const path = pathOf(call) ?? beside.filter(({ name }) => /^(Route|Path)$/.test(name)).map(pathOf)[0];
  // `@patch("os.getcwd")` is a mock.
  if (/^[a-z]/.test(call.name) && !(path === "" || path?.startsWith("/"))) return [];

  const type = enclosing(handler, /^(class|interface)_declaration$/);
  const classPath = marks.filter((mark) => type && decoratedBy(mark)?.id === type.id).map(pathOf)[0];
  const isAbsolute = call.name.startsWith("Http") && /^~?\//.test(path ?? "");
  const controller = nameOf(type)?.replace(/Controller$/, "") ?? "";
  const prefix = isAbsolute ? "" : (classPath?.replace("[controller]", controller) ?? routerPrefix);
  const listed = pick(call, "methods", "method") ?? (call.name === "route" ? "GET" : "");
  return routes(methodsOf(call, listed), [prefix, path?.replace(/^~/, "") ?? ""], call, nameOf(handler));
}

function pathOf(call: Call): string | undefined {
  return stringsOf(call.positional[0] ?? pick(call, "path", "value"))[0];
}

function methodsOf({ name }: Call, listed = ""): string[] {
  const named = METHOD_IN_NAME.exec(name)?.[0];
  const methods = named
    ? [named]
    : [...listed.matchAll(METHOD_IN_ARGUMENTS)].map(([, method = ""]) => method);
  return methods.length > 0 ? methods : ["ANY"];
}

function routes(
  methods: readonly string[],
  parts: readonly string[],
  call: Call,
  binding?: string,
): Declared[] {
  const path = `/${parts.filter(Boolean).join("/")}`.replace(/\/+/g, "/");
  const deprecated = pick(call, "deprecated") === "True" ? "" : undefined;
  return methods.map((method) => ({
    subject: "route",
    name: `${method.toUpperCase()} ${path}`,
    binding,
    deprecated,
    line: call.line,
  }));
}
