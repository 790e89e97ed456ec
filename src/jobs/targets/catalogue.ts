import type { Repository } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";
import { nearest } from "../../text/nearest.ts";
import { readMikeVersions, type MikeVersion } from "./mike.ts";

export type Resolved =
  | { readonly kind: "found"; readonly branch: string; readonly head: string }
  | {
      readonly kind: "missing";
      /** As it was typed. */
      readonly branch: string;
      readonly nearest: readonly string[];
      /** One sentence of Markdown, safe to post. */
      readonly note?: string;
    };

export const MAX_SUGGESTIONS = 3;

/** A docs repository's branches and published versions. Each list is read once, and only if it is needed. */
export class Catalogue {
  #heads?: Promise<Map<string, string>>;
  #versions?: Promise<MikeVersion[]>;

  constructor(
    readonly docs: Repository,
    readonly settings: Settings,
  ) {}

  /** In the order of their numbers, and without work branches. */
  async names(): Promise<string[]> {
    return [...(await this.#listHeads()).keys()]
      .filter((name) => !name.startsWith(`${this.settings.branch_prefix}/`))
      .sort(new Intl.Collator("en", { numeric: true }).compare);
  }

  async find(branch: string): Promise<Resolved | undefined> {
    const head = (await this.#listHeads()).get(branch);
    return head === undefined ? undefined : { kind: "found", branch, head };
  }

  async missing(branch: string, note?: string): Promise<Resolved> {
    return { kind: "missing", branch, nearest: nearest(branch, await this.names(), MAX_SUGGESTIONS), note };
  }

  async versions(): Promise<MikeVersion[]> {
    const head = (await this.#listHeads()).get(this.settings.branches.versions_branch);
    return head === undefined ? [] : (this.#versions ??= readMikeVersions(this.docs.snapshot(head)));
  }

  #listHeads(): Promise<Map<string, string>> {
    return (this.#heads ??= this.docs.branches.list(""));
  }
}
