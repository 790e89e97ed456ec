import { Failure } from "../../failure.ts";
import { blobId, type FileWrite, type Snapshot } from "../../files/snapshot.ts";
import type { Site } from "../../site/site.ts";
import { loadCache, readCache, type Summaries, type SummaryCache } from "../../site/summaries/cache.ts";
import { freshSummaries, type LastCommitAt } from "../../site/summaries/fresh.ts";
import { withSummaries } from "../../site/summaries/write.ts";
import { attempt } from "../caller.ts";
import type { Drafts } from "../draft.ts";
import type { Proposal } from "../proposal.ts";
import type { Run } from "../run.ts";
import { describePages, PAGES_PER_CALL, type Describer, type PageVersion } from "./describe.ts";

/** Where a run finds the summary cache, and what it may do to it. */
export interface SummarySource {
  /** The files that the site was read from. */
  readonly files: Snapshot;
  readonly lastCommitAt: LastCommitAt;
  readonly access: "read" | "update" | "create";
  /** What this request proposed last time. Reusing its summaries lets asking again change nothing. */
  readonly earlier?: Snapshot;
}

const DESCRIBE_BUDGET = 8000;

/** One run's use of the summary cache. No trouble with it fails the run. */
export class SummaryStore {
  private cache?: Promise<SummaryCache | undefined>;

  constructor(
    private readonly run: Describer & Pick<Run, "site">,
    private readonly source: SummarySource | undefined,
  ) {}

  async freshFor(paths: readonly string[]): Promise<Summaries> {
    const pages = paths.flatMap((path) => this.run.site.pages.get(path) ?? []);
    const cache = await this.load();
    const fresh = cache && (await this.orNotice("used", this.fresh(cache, pages)));
    return fresh ?? new Map();
  }

  /** Adds the cache to a proposal that edits pages, with new summaries of the pages that were opened. */
  async refresh(proposal: Proposal, drafts: Drafts): Promise<Proposal> {
    if (proposal.edits.length === 0) return proposal;
    const write = await this.orNotice("updated", this.update(openedPages(this.run.site, proposal, drafts)));
    const { notices, receipt } = this.run.caller;
    return {
      ...proposal,
      otherWrites: [...proposal.otherWrites, ...(write ? [write] : [])],
      notices: [...new Set([...proposal.notices, ...notices])],
      receipt,
    };
  }

  private async update(opened: readonly PageVersion[]): Promise<FileWrite | undefined> {
    const cache = await this.load();
    const access = this.source?.access;
    if (!cache || access === "read" || (access === "update" && cache.text === undefined)) return undefined;

    const fresh = await this.fresh(cache, opened);
    const stale = opened.filter(({ path }) => !fresh.has(path)).slice(0, PAGES_PER_CALL);
    if (stale.length === 0) return undefined;
    const reused = await this.proposedEarlier(cache.path, stale);
    const rest = stale.filter(({ path }) => !reused.has(path));
    const described = rest.length > 0 ? await describePages(this.run, rest, DESCRIBE_BUDGET) : [];
    return withSummaries(cache, new Map([...reused, ...described]));
  }

  private async proposedEarlier(path: string, pages: readonly PageVersion[]): Promise<Summaries> {
    const earlier = this.source?.earlier && (await attempt(readCache(this.source.earlier, path)));
    return !earlier || earlier instanceof Failure ? new Map() : freshSummaries(earlier.summaries, pages);
  }

  private fresh({ summaries }: SummaryCache, pages: readonly PageVersion[]): Promise<Summaries> {
    const { check_commit_after_description } = this.run.settings.doc_generation.phased.docnerd_cache;
    const lastCommitAt = check_commit_after_description ? this.source?.lastCommitAt : undefined;
    return freshSummaries(summaries, pages, lastCommitAt);
  }

  private async load(): Promise<SummaryCache | undefined> {
    const { enabled, path } = this.run.settings.doc_generation.phased.docnerd_cache;
    if (!enabled || !this.source) return undefined;
    this.cache ??= this.orNotice("used or changed", loadCache(this.source.files, this.run.site, path));
    return this.cache;
  }

  private async orNotice<Result>(verb: string, step: Promise<Result>): Promise<Result | undefined> {
    const result = await attempt(step);
    if (!(result instanceof Failure)) return result;
    this.run.caller.notices.add(`The summary cache was not ${verb}. ${result.message}`);
    return undefined;
  }
}

/** As they will be once the proposal is merged, the edited ones first. */
function openedPages(site: Site, { edits }: Proposal, drafts: Drafts): PageVersion[] {
  const edited = edits.map(({ path, text }) => ({ path, text, id: blobId(Buffer.from(text)) }));
  const unedited = [...drafts.keys()]
    .filter((path) => !edits.some((edit) => edit.path === path))
    .flatMap((path) => site.pages.get(path) ?? []);
  return [...edited, ...unedited].filter(({ path }) => drafts.get(path)?.opened);
}
