import { posix } from "node:path";
import { GitHubFailure, type CheckState } from "../../github/github.ts";
import { message } from "../report/markdown.ts";
import type { Watched } from "./watched.ts";

export type Hold =
  | { readonly kind: "waiting"; readonly name: string }
  | { readonly kind: "ended-otherwise"; readonly name: string; readonly conclusion: string };

type Wait = Hold | { readonly kind: "over"; readonly caveats: readonly string[] };

/** How things stand with what `watch.wait_for` names. Where it names a workflow and a job, both count. */
export async function waitingFor({ source: { checks }, pull, settings }: Watched): Promise<Wait> {
  const { workflow, job, conclusions } = settings.watch.wait_for;
  const holds: Hold[] = [];
  try {
    if (workflow !== undefined) {
      const runs = await checks.workflows(pull.head.commit);
      const named = runs.filter(({ name, path }) => [name, path, posix.basename(path)].includes(workflow));
      holds.push(...holdsOf(workflow, named, conclusions));
    }
    if (job !== undefined) {
      const runs = await checks.runs(pull.head.commit);
      const legs = runs.filter(({ name }) => name === job || name.startsWith(`${job} (`));
      holds.push(...holdsOf(job, legs, conclusions));
    }
  } catch (error) {
    if (!(error instanceof GitHubFailure && error.kind === "forbidden")) throw error;
    return {
      kind: "over",
      caveats: [`I did not wait as \`watch.wait_for\` asks. ${message(error.message)}`],
    };
  }
  return holds.find(({ kind }) => kind === "ended-otherwise") ?? holds[0] ?? { kind: "over", caveats: [] };
}

function holdsOf(name: string, runs: readonly CheckState[], chosen: readonly string[]): Hold[] {
  if (runs.length === 0) return [{ kind: "waiting", name }];
  return runs.flatMap(({ conclusion }): Hold[] => {
    if (conclusion === undefined) return [{ kind: "waiting", name }];
    return chosen.includes(conclusion) ? [] : [{ kind: "ended-otherwise", name, conclusion }];
  });
}
