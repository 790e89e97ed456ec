import { posix } from "node:path";
import { Failure } from "../../failure.ts";
import type { RepoName } from "../../github/github.ts";
import { SETTINGS_PATH } from "../../settings/load.ts";
import { DEFAULT_SETTINGS, settingsSchema } from "../../settings/schema.ts";

export const SCHEMA_PATH = ".github/docnerd.schema.json";

const EXAMPLES = `# Source files that never need docs.
# pr_analysis:
#   exclude: ["internal/", "*.snap"]

# Pages that docNerd must not edit.
# site:
#   ignore: [docs/legal/]
#   generated: [docs/api/]

# The labels and reviewers of each docs PR.
# docs_pr:
#   labels: [documentation]
#   reviewers: [acme/writers]

# A check on every pull request, for lines that it makes wrong. It calls no model.
# watch:
#   check: true

# Limits on spending, below the operator's.
# budget:
#   max_run_dollars: 2
#   max_month_dollars: 50
`;

export function parseDocsRepo(text: string): RepoName {
  const [owner, name, ...rest] = text.split("/");
  const isValid = settingsSchema.shape.target_repo.safeParse({ owner, name }).success;
  if (owner && name && rest.length === 0 && isValid) return { owner, name };
  // The text is not repeated: a clone address may hold a token.
  throw new Failure("--docs-repo does not name a repository. Write it as OWNER/REPO, such as acme/docs.");
}

/** The comment that points an editor from a settings file to the schema. */
export function schemaLine(settingsPath: string): string {
  return `# yaml-language-server: $schema=./${posix.relative(posix.dirname(settingsPath), SCHEMA_PATH)}`;
}

/** It sets only what it must, so that the owner's defaults and later versions decide the rest. */
export function starterSettings(docsRepo: RepoName | undefined, rulesPath: string): string {
  const { owner, name } = docsRepo ?? { owner: "acme", name: "docs" };
  const target = `target_repo:\n  owner: "${owner}"\n  name: "${name}"`;
  const rules = `rules_path: ${rulesPath}`;
  return `${schemaLine(SETTINGS_PATH)}
# Settings for docNerd, which reads them from the default branch. Every key is optional.
# To use an example, remove the "# " from its lines. \`docnerd config\` checks the result.

# The docs repository. Unset: the operator's choice, else this repository.
${docsRepo ? target : commentedOut(target)}

# The folder of writing rules.
${rulesPath === DEFAULT_SETTINGS.rules_path ? commentedOut(rules) : rules}

${EXAMPLES}`;
}

function commentedOut(yaml: string): string {
  return yaml.replace(/^/gm, "# ");
}
