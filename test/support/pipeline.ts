import { startMessages } from "../../sandbox/messages/server.ts";
import { narrativeReply, scriptedModel, stageOf, triageReply, writerReply } from "../../sandbox/script.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import { withRules } from "../../src/jobs/configuration.ts";
import { readOperator } from "../../src/jobs/operator.ts";
import { budgetFor } from "../../src/jobs/spending.ts";
import { createClaude } from "../../src/model/claude.ts";
import { propose } from "../../src/pipeline/propose.ts";
import { revise } from "../../src/pipeline/revise.ts";
import { NO_STEERING } from "../../src/pipeline/steering.ts";
import { settingsSchema } from "../../src/settings/schema.ts";
import { loadSite } from "../../src/site/load.ts";
import { changeOf } from "./change.ts";

export const CLI_PAGE = "# Command line\n\nRun `tool` to sync.\n\n- `--quiet` prints nothing.\n";
export const NEW_LINE = "- `--verbose` prints each file.";
export const ADD_LINE = {
  find: "- `--quiet` prints nothing.",
  replace: `- \`--quiet\` prints nothing.\n${NEW_LINE}`,
};

export const SITE = {
  "mkdocs.yml": "site_name: Tool\nnav:\n  - Home: index.md\n  - Command line: cli.md\n",
  "docs/index.md": "# Tool\n\nIt syncs folders.\n",
  "docs/cli.md": CLI_PAGE,
};

const BEFORE = 'program.option("--quiet", "print nothing");\n';
export const SOURCE = [
  { "src/cli.ts": BEFORE },
  { "src/cli.ts": `${BEFORE}program.option("--verbose", "print each file");\n` },
];

/** A PR that renames the flag on `CLI_PAGE`, which code can fix. */
export const renameQuiet = () => changeOf(SOURCE[0], { "src/cli.ts": BEFORE.replace("--quiet", "--silent") });

export const writes = (...edits) => writerReply({ why: "Lists the flag.", documents: [1], edits });

const STORY = {
  narrative: () =>
    narrativeReply([
      { summary: "`--verbose` prints each file.", sources: [{ file: "src/cli.ts", firstLine: 2 }] },
    ]),
  triage: () => triageReply([{ path: "docs/cli.md" }]),
  write: () => writes(ADD_LINE),
};

/** Runs the pipeline with the real client against a scripted endpoint, on a PR that adds one flag. */
export async function runPipeline({
  script = {},
  site = {},
  settings = {},
  repo = {},
  change = undefined,
  windowTokens = undefined,
  delayMs = undefined,
  input = {},
  summaries = undefined,
  env = {},
  steering = undefined,
  revision = undefined,
} = {}) {
  const messages = await startMessages({
    respond: scriptedModel({ ...STORY, ...script }),
    windowTokens,
    delayMs,
  });
  try {
    const parsed = settingsSchema.parse(settings);
    parsed.doc_generation.phased.api_retry_base_delay_seconds = 0.001;
    const files = memorySnapshot({ ...SITE, ...site });
    const given = {
      ...(await withRules({ settings: parsed, warnings: [] }, memorySnapshot(repo))),
      change: await (change ?? changeOf(SOURCE[0], SOURCE[1])),
      site: loadSite(files, parsed.site),
      summaries: summaries && { files, access: "create", lastCommitAt: async () => undefined, ...summaries },
      budget: budgetFor(readOperator(env).spending, parsed),
      secrets: ["the-operators-own-secret"],
      model: createClaude({ apiKey: messages.env.ANTHROPIC_API_KEY, baseUrl: messages.url }),
      steering: steering && { ...NO_STEERING, ...steering },
      ...input,
    };
    const proposal = await (revision ? revise({ ...given, revision }) : propose(given));
    const calls = messages.calls.map((call) => ({
      ...call,
      stage: stageOf(call),
      prompt: [...call.system, ...call.turns.map(({ text }) => text)].join("\n"),
    }));
    const callsTo = (stage) => calls.filter((call) => call.stage === stage);
    return { proposal, calls, callsTo, stages: calls.map(({ stage }) => stage) };
  } finally {
    await messages.close();
  }
}
