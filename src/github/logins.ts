/** The account behind a workflow's token, and behind the check run of every job. */
export const ACTIONS_LOGIN = "github-actions[bot]";

/** The account that an App acts as. */
export function botLogin(app: { readonly slug?: string } | null): string {
  return `${app?.slug ?? ""}[bot]`;
}
