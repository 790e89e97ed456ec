import { z } from "zod";
import type { Fetch } from "./transport.ts";

/** One request that changes something on GitHub. It names what was changed, and holds none of its text. */
export interface Write {
  readonly what: string;
  readonly detail: {
    readonly request: string;
    /** With no answer, the write may or may not have happened. */
    readonly status: number | "no answer";
    readonly paths?: readonly string[];
  } & z.output<typeof Made>;
}

const SUBJECTS: readonly (readonly [RegExp, string])[] = [
  [/\/git\/trees$/, "files"],
  [/\/git\/commits$/, "commit"],
  [/\/git\/refs(\/|$)/, "branch"],
  [/\/labels(\/|$)/, "label"],
  [/\/comments(\/|$)/, "comment"],
  [/\/requested_reviewers$/, "reviewers"],
  [/\/check-runs$/, "check"],
];

const text = z.string().optional().catch(undefined);
const Made = z.object({ html_url: text, ref: text, sha: text, state: text, conclusion: text });
const Sent = z.object({
  query: text,
  sha: text,
  tree: z
    .array(z.object({ path: z.string() }))
    .optional()
    .catch(undefined),
});

/** Tells of every write. Beneath Octokit no call can be forgotten, and a repeat that changes nothing is never seen. */
export function reportingWrites(send: Fetch, onWrite: (write: Write) => Promise<void>): Fetch {
  return async (url, init) => {
    const { method = "GET", body } = init;
    const path = /\/(repos\/.*|graphql)$/.exec(new URL(url).pathname)?.[0];
    if (method === "GET" || path === undefined) return send(url, init);
    const sent = Sent.safeParse(typeof body === "string" ? JSON.parse(body) : {}).data;
    const mutation = /^mutation[^{]*\{\s*(\w+)/.exec(sent?.query ?? "")?.[1];
    if (path === "/graphql" && mutation === undefined) return send(url, init);

    const what = SUBJECTS.find(([pattern]) => pattern.test(path))?.[1] ?? "pull request";
    const asked = { request: mutation ?? `${method} ${path}`, paths: sent?.tree?.map((entry) => entry.path) };
    const response = await send(url, init).catch(async (error: unknown) => {
      await onWrite({ what, detail: { ...asked, status: "no answer" } });
      throw error;
    });
    const made = Made.safeParse(
      await response
        .clone()
        .json()
        .catch(() => undefined),
    ).data;
    await onWrite({
      what,
      detail: { ...asked, status: response.status, ...made, sha: made?.sha ?? sent?.sha },
    });
    return response;
  };
}
