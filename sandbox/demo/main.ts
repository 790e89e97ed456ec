import { randomBytes } from "node:crypto";
import { parseArgs } from "node:util";
import { scriptedModel } from "../script.ts";
import { MAINTAINER } from "../seed.ts";
import { type Stage, startStage } from "../stage.ts";
import { dayScript, playDay } from "./day.ts";
import { printDiff, printHeading, printPost } from "./print.ts";
import { REQUEST } from "./story.ts";

/** Returns whether the request ended in a docs PR. */
async function perform({ source, docs, pull, say }: Stage): Promise<boolean> {
  printHeading(`${source.fullName}#${pull.number}: ${pull.title}`);
  printPost(MAINTAINER, REQUEST);
  for (const { author, body, earlierBodies } of await say(REQUEST)) {
    printPost(earlierBodies.length > 0 ? `${author} (edited)` : author, body);
  }

  const [docsPull] = docs.pulls;
  if (!docsPull) return false;
  const { number, title, body, base, head } = docsPull;
  printHeading(`${docs.fullName}#${number}: ${title}`);
  printPost(`${head.branch} → ${base.branch}`, body);
  printHeading("The docs diff");
  printDiff(docs.diff(base.branch, head.branch));
  return true;
}

/** Fills the dashboard with runs, and leaves it open until Ctrl-C. */
async function serveDashboard(): Promise<void> {
  // The handlers stay, because npm passes the signal on, and a second would cut the clean-up short.
  const stopped = new Promise((stop) => process.on("SIGINT", stop).on("SIGTERM", stop));
  const token = randomBytes(16).toString("hex");
  const stage = await startStage({
    respond: scriptedModel(dayScript()),
    env: { DOCNERD_ADMIN_TOKEN: token },
  });
  try {
    await perform(stage);
    printHeading("The dashboard");
    console.log("\nMaking a few more runs: one fails, for you to retry, and one is slow, for you to cancel.");
    await playDay(stage);
    console.log(`\n  Address  ${stage.server.url}/dashboard\n  Token    ${token}\n\nPress Ctrl-C to stop.`);
    await stopped;
  } finally {
    await stage.close();
  }
}

const { values } = parseArgs({ options: { scripted: { type: "boolean" }, serve: { type: "boolean" } } });
const { ANTHROPIC_API_KEY, ANTHROPIC_BASE_URL } = process.env;
if (values.scripted || values.serve) console.log("The model is scripted, to walk through every stage.");
else if (ANTHROPIC_API_KEY) console.log("The model is Claude, billed to your ANTHROPIC_API_KEY.");
else {
  console.log(
    "There is no model: these fixes are real, and made by code. Set ANTHROPIC_API_KEY to have Claude write the rest, or pass --scripted.",
  );
}
console.log(
  "The server is the real one. GitHub is a sandbox on this machine, and Larder is an invented product.",
);

if (values.serve) await serveDashboard();
else {
  const stage = await startStage({ env: values.scripted ? {} : { ANTHROPIC_API_KEY, ANTHROPIC_BASE_URL } });
  if (!(await perform(stage).finally(stage.close))) {
    console.error("\nThe demo ended with no docs PR.");
    process.exitCode = 1;
  }
}
