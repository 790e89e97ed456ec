import type { PullRequestSummary } from "../../github/github.ts";
import { matchesWildcard } from "../../settings/patterns.ts";
import type { Settings } from "../../settings/schema.ts";
import { code } from "../report/markdown.ts";
import { isSameLabel } from "./labels.ts";

export function isWatched({ watch: { check, comment, labels } }: Settings): boolean {
  return check || comment || Object.values(labels).some(Boolean);
}

/** One sentence of Markdown. It quotes the settings, and nothing that the pull request's author wrote. */
export function reasonToSkip(pull: PullRequestSummary, settings: Settings): string | undefined {
  const { override_label, skip_authors, skip_titles } = settings.watch;
  if (pull.labels.some((label) => isSameLabel(label, override_label)))
    return `This pull request has the label ${code(override_label)}.`;

  const author = skip_authors.find((pattern) => matchesWildcard(pattern, pull.author));
  if (author !== undefined) return `The author matches ${code(author)} in \`watch.skip_authors\`.`;

  const title = skip_titles.find((pattern) => matchesWildcard(pattern, pull.title));
  if (title !== undefined) return `The title matches ${code(title)} in \`watch.skip_titles\`.`;

  // Anyone can name a branch so, but no person's login ends like this.
  const isOurs = pull.head.branch.startsWith(`${settings.branch_prefix}/`) && pull.author.endsWith("[bot]");
  return isOurs ? "This is one of my own docs PRs." : undefined;
}
