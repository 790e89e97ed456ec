import type { z } from "zod";
import type { Level, Permission, Repo, Token, World } from "./state.ts";

export type Caller = Token | { readonly kind: "app" } | { readonly kind: "anonymous" };

export interface Call {
  readonly world: World;
  readonly caller: Caller;
  readonly url: URL;
  readonly accept: string;
  readonly body: unknown;
  /** A parameter of the path template, decoded. */
  readonly param: (name: string) => string;
}

export interface Reply {
  readonly status: number;
  /** A buffer is sent as it is, and anything else as JSON. */
  readonly body: unknown;
  /** The JSON to send, where `body` cannot hold it exactly. */
  readonly text?: string;
  readonly headers?: Readonly<Record<string, string>>;
}

/** The caller needs `level` in any one of the permissions. */
export type Need = readonly [level: Level, ...permissions: Permission[]];

/** A method and an OpenAPI path template, as Octokit writes them. */
type RouteName = `${"GET" | "POST" | "PATCH" | "PUT" | "DELETE"} /${string}`;

export type Route =
  | { readonly name: RouteName; readonly needs: "jwt" | "token"; handle(call: Call): Reply | Promise<Reply> }
  | { readonly name: RouteName; readonly needs: Need; handle(call: Call, repo: Repo): Reply };

/** Ends a request with one of GitHub's error replies. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly errors?: readonly object[],
  ) {
    super(message);
  }

  get reply(): Reply {
    const { status, message, errors } = this;
    const body = { message, errors, documentation_url: "https://docs.github.com/rest", status: `${status}` };
    return { status, body };
  }
}

export const NO_CONTENT: Reply = { status: 204, body: undefined };

export function ok(body: unknown): Reply {
  return { status: 200, body };
}

export function created(body: unknown): Reply {
  return { status: 201, body };
}

export function found<T>(value: T | undefined): T {
  if (value === undefined) throw new Refusal(404, "Not Found");
  return value;
}

/** Without a message, the field is reported as invalid. */
export function invalid(resource: string, problem: { field?: string; message?: string }): Refusal {
  const code = problem.message === undefined ? "invalid" : "custom";
  return new Refusal(422, "Validation Failed", [{ resource, code, ...problem }]);
}

export function bodyOf<T>(call: Call, schema: z.ZodType<T>): T {
  const parsed = schema.safeParse(call.body ?? {});
  if (parsed.success) return parsed.data;
  const problems = parsed.error.issues.map(({ path, message }) => `For '${path.join("/")}', ${message}.`);
  throw new Refusal(422, `Invalid request.\n\n${problems.join("\n")}`);
}

/** GitHub counts code points. The message starts with `label`, whose case differs between routes. */
export function checkLength(resource: string, label: string, text: string, maximum = 65_536): void {
  if (Array.from(text).length <= maximum) return;
  const message = `${label} is too long (maximum is ${maximum} characters)`;
  throw invalid(resource, { field: label.toLowerCase(), message });
}

/** One page of a list, with its Link header. */
export function paged<T>(
  call: Call,
  items: readonly T[],
  shape: (item: T) => unknown,
): Reply & { body: unknown[] } {
  const size = pageSize(call);
  const page = positive(call.url.searchParams.get("page")) ?? 1;
  const last = Math.ceil(items.length / size);
  const relations = {
    ...(page > 1 && { prev: page - 1, first: 1 }),
    ...(page < last && { next: page + 1, last }),
  };
  const link = Object.entries(relations).map(([relation, number]) => {
    const url = new URL(call.url);
    url.searchParams.set("page", `${number}`);
    return `<${url.href}>; rel="${relation}"`;
  });
  const body = items.slice((page - 1) * size, page * size).map(shape);
  return { status: 200, body, headers: link.length > 0 ? { link: link.join(", ") } : {} };
}

export function pageSize({ url }: Call): number {
  return Math.min(positive(url.searchParams.get("per_page")) ?? 30, 100);
}

function positive(text: string | null): number | undefined {
  return text !== null && /^[1-9]\d*$/.test(text) ? Number(text) : undefined;
}
