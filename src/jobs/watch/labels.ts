import type { PullRequestSummary, Pulls } from "../../github/github.ts";
import type { Settings } from "../../settings/schema.ts";

const ROLES = ["needed", "stale", "breaking"] as const;

type Role = (typeof ROLES)[number];

/** The managed labels that a pull request should have. */
export type Earned = Readonly<Partial<Record<Role, boolean>>>;

export function isSameLabel(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** Writes only what differs, so the event that one of these writes causes leads to no other. */
export async function matchLabels(
  pulls: Pulls,
  pull: PullRequestSummary,
  { labels, override_label }: Settings["watch"],
  earned: Earned,
): Promise<void> {
  // Adding the override label would skip the pull request, which would remove it again, without end.
  const namesOf = (roles: readonly Role[]): string[] =>
    without(
      roles.flatMap((role) => labels[role] ?? []),
      [override_label],
    );
  const wanted = namesOf(ROLES.filter((role) => earned[role]));
  const others = without(pull.labels, namesOf(ROLES));
  await pulls.addLabels(pull.number, [...new Set(without(wanted, pull.labels))]);
  for (const label of without(pull.labels, [...wanted, ...others]))
    await pulls.removeLabel(pull.number, label);
}

function without(labels: readonly string[], unwanted: readonly string[]): string[] {
  return labels.filter((label) => !unwanted.some((other) => isSameLabel(label, other)));
}
