import type { WebhookEvent } from "../../sandbox/github/webhooks.ts";
import { openStage, TARGET } from "./stage.ts";

type Options = NonNullable<Parameters<typeof openStage>[0]> & { readonly more?: object };

export const LABELS = { needed: "docs-needed", stale: "docs-stale", breaking: "breaking" };
export const EVERYTHING = { check: true, comment: true, labels: LABELS };
export const STALE = "5 stale lines in the docs, 1 breaking change";

/** A stage whose source repository has these `watch` settings, and `more` beside them. */
export async function openWatched(watch: object, { more, source, ...options }: Options = {}) {
  const yaml = JSON.stringify({ branches: { by_base: { main: TARGET } }, watch, ...more });
  const files = { ".github/docnerd.yml": yaml, ...source?.files };
  const stage = await openStage({ ...options, source: { ...source, files } });
  const { github, send } = stage;

  function latest() {
    const run = stage.source.checkRuns().at(-1);
    if (!run?.output) throw new Error("There is no check run.");
    return { ...run, ...run.output };
  }

  return {
    ...stage,
    latest,
    /** Announces a push, and returns the newest check run. */
    async check(pull = 42) {
      await send(stage.source.pullEvent(pull, "synchronize"));
      return latest();
    },
    /** What the App wrote to repositories because of these events. */
    async writesFor(...events: WebhookEvent[]) {
      const earlier = github.requests.length;
      await send(...events);
      return github.requests
        .slice(earlier)
        .filter(({ method, path }) => method !== "GET" && path.includes("/repos/"));
    },
    /** Opens a pull request with one commit, and returns its number. */
    propose(
      files: Record<string, string | null>,
      pull: { author?: string; title?: string; head?: string; base?: string; fork?: true } = {},
    ) {
      const { head = `change-${stage.source.pulls.length}` } = pull;
      stage.source.commit(head, { files });
      return stage.source.openPull({ title: "A change", author: "maintainer", ...pull, head }).number;
    },
    /** The fixture's change to the flags, for `propose`. */
    flags: { "src/cli.ts": stage.source.read("backup-flags", "src/cli.ts") ?? "" },
  };
}
