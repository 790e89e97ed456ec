import type { Remote } from "./remote.ts";

/** A dismissal replaces the state of the review that it dismisses. */
const VERDICTS = new Set(["APPROVED", "CHANGES_REQUESTED", "DISMISSED"]);

export async function approvers({ api, at, title }: Remote, pull_number: number): Promise<string[]> {
  const oldestFirst = await api.allPages(
    { to: `read the reviews of ${title}#${pull_number}`, needs: "Pull requests: read" },
    (request, page) =>
      request("GET /repos/{owner}/{repo}/pulls/{pull_number}/reviews", { ...at, ...page, pull_number }),
  );
  const latest = new Map<string, string>();
  for (const { user, state } of oldestFirst) if (user && VERDICTS.has(state)) latest.set(user.login, state);
  return [...latest].filter(([, state]) => state === "APPROVED").map(([login]) => login);
}

export async function requestReviewers(
  { api, at, title }: Remote,
  pull_number: number,
  reviewers: readonly string[],
): Promise<void> {
  if (reviewers.length === 0) return;
  await api.call(
    { to: `request reviewers for ${title}#${pull_number}`, needs: "Pull requests: write" },
    (request) =>
      request("POST /repos/{owner}/{repo}/pulls/{pull_number}/requested_reviewers", {
        ...at,
        pull_number,
        reviewers: reviewers.filter((name) => !name.includes("/")),
        team_reviewers: reviewers.flatMap((name) => name.split("/")[1] ?? []),
      }),
  );
}
