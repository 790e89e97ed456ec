import type { Api } from "./api.ts";

/** One repository, and the way to reach it. */
export interface Remote {
  readonly api: Api;
  /** The path parameters of its endpoints. */
  readonly at: { readonly owner: string; readonly repo: string };
  /** `owner/name`, for messages. */
  readonly title: string;
}
