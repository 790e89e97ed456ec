import { readFileSync } from "node:fs";
import { z } from "zod";
import type { Grant } from "../../github/registration.ts";
import { isWatched } from "../../jobs/watch/skip.ts";
import type { Settings } from "../../settings/schema.ts";
import { parseYaml } from "../../text/yaml.ts";

/** One permission or event that `app.yml` asks for. */
export interface Need {
  readonly kind: "permission" | "event";
  /** As GitHub's settings page shows it. */
  readonly title: string;
  readonly isMetBy: (grant: Grant) => boolean;
  /** Absent when the main job needs it. */
  readonly optional?: Optional;
}

interface Optional {
  /** What happens without it. */
  readonly loss: string;
  /** Whether settings turn on what would be lost, given what the App holds instead. */
  readonly isUsed: (settings: Settings, grant: Grant) => boolean;
}

const waitsForWorkflow: Optional = {
  loss: "`watch.wait_for.workflow` does not work",
  isUsed: ({ watch }) => watch.wait_for.workflow !== undefined,
};

const OPTIONAL: Readonly<Record<string, Optional>> = {
  checks: {
    loss: "`watch.check` does not work (nor, without read, `watch.wait_for.job` and `policy.passing_ci`)",
    isUsed: ({ watch, policy }, { permissions }) =>
      watch.check || (!permissions.checks && (watch.wait_for.job !== undefined || policy.passing_ci)),
  },
  actions: waitsForWorkflow,
  statuses: { loss: "`policy.passing_ci` does not work", isUsed: ({ policy }) => policy.passing_ci },
  pull_request: {
    loss: "draft docs PRs never become ready, and no pull request is followed or watched",
    isUsed: (settings) => settings.docs_pr.draft || isWatched(settings) || settings.watch.on_merge !== "off",
  },
  pull_request_review_comment: { loss: "commands in review threads go unheard", isUsed: () => false },
  push: { loss: "a docs PR's conflicts are not cleared when its target moves", isUsed: () => false },
  check_run: {
    loss: "`watch.wait_for.job` and the button of `watch.check` do not work",
    isUsed: ({ watch }) => watch.check || watch.wait_for.job !== undefined,
  },
  check_suite: { loss: "`watch.check` cannot be re-run", isUsed: ({ watch }) => watch.check },
  workflow_run: waitsForWorkflow,
};

const LEVELS = ["read", "write", "admin"];

const Manifest = z.object({
  default_permissions: z.record(z.string(), z.string()),
  default_events: z.array(z.string()),
});

export function readNeeds(): Need[] {
  const text = readFileSync(new URL("../../../app.yml", import.meta.url), "utf8");
  const { default_permissions, default_events } = Manifest.parse(parseYaml(text, "app.yml").value);
  return [
    ...Object.entries(default_permissions).map(([name, level]): Need => ({
      kind: "permission",
      title: `${name === "statuses" ? "Commit statuses" : titleOf(name)}: ${level}`,
      isMetBy: ({ permissions }) => LEVELS.indexOf(permissions[name] ?? "") >= LEVELS.indexOf(level),
      optional: OPTIONAL[name],
    })),
    ...default_events.map((name): Need => ({
      kind: "event",
      title: titleOf(name),
      isMetBy: ({ events }) => events.includes(name),
      optional: OPTIONAL[name],
    })),
  ];
}

function titleOf(name: string): string {
  return name.replaceAll("_", " ").replace(/^./, (first) => first.toUpperCase());
}
