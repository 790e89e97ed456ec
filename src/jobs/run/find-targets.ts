import { fullName } from "../../github/github.ts";
import { EMPTY_RECEIPT } from "../../pipeline/receipt.ts";
import { NoSiteFailure } from "../../site/config/find.ts";
import { requireSite } from "../../site/load.ts";
import { mayName } from "../report/readers.ts";
import { rethrowIfRetried, type Services } from "../services.ts";
import { resolveTargets, type Resolved } from "../targets.ts";
import { needsOpenPull, type BranchResult, type DocRequest } from "./request.ts";

/** A branch that holds a site, or why there will be no run for it. */
type Candidate = Extract<Resolved, { kind: "found" }> | BranchResult;

/** The docs branches that a request comes to. */
export async function findTargets(
  request: DocRequest,
  baseBranch: () => Promise<string>,
  services: Services,
): Promise<Candidate[]> {
  const { cause, branches, except, only } = request;
  // A follow-up names the very branch of its docs PR, even where a group has the same name.
  const resolved = await (needsOpenPull(cause) || cause === "correction"
    ? Promise.all(branches.map((branch) => exactly(branch, request)))
    : resolveTargets(branches, { ...request, baseBranch }));
  const wanted = resolved.filter(({ branch }) => !except?.includes(branch) && branch === (only ?? branch));
  return Promise.all(wanted.map((target) => withSite(target, request, services)));
}

async function exactly(branch: string, { docs }: DocRequest): Promise<Resolved> {
  const head = await docs.branches.head(branch);
  return head === undefined ? { kind: "missing", branch, nearest: [] } : { kind: "found", branch, head };
}

async function withSite(target: Resolved, request: DocRequest, services: Services): Promise<Candidate> {
  if (target.kind === "missing") return target;
  const { branch, head } = target;
  try {
    await requireSite(request.docs.snapshot(head), request.settings.site);
    return target;
  } catch (cause) {
    rethrowIfRetried(cause, services);
    const error = cause instanceof NoSiteFailure ? noSiteOn(branch, request) : cause;
    return { kind: "failed", branch, error, receipt: EMPTY_RECEIPT };
  }
}

/** The site's reader does not know which branch it was given. */
function noSiteOn(branch: string, request: DocRequest): NoSiteFailure {
  const which = mayName(branch, request) ? ` (\`${branch}\` in \`${fullName(request.docs)}\`)` : "";
  return new NoSiteFailure(
    `There is no MkDocs site on that branch${which}. Name a branch that holds the site's sources, or point \`site.config\` at its mkdocs.yml.`,
  );
}
