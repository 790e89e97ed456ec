import { parseArgs } from "node:util";
import { MAINTAINER } from "../seed.ts";
import { type Stage, startStage } from "../stage.ts";
import { printDiff, printHeading, printPost } from "./print.ts";

const REQUEST = "@docNerd, doc for core/v7.1";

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

const { values } = parseArgs({ options: { scripted: { type: "boolean" } } });
const { ANTHROPIC_API_KEY, ANTHROPIC_BASE_URL } = process.env;
if (values.scripted) console.log("The model is scripted, to walk through every stage.");
else if (ANTHROPIC_API_KEY) console.log("The model is Claude, billed to your ANTHROPIC_API_KEY.");
else {
  console.log(
    "There is no model: these fixes are real, and made by code. Set ANTHROPIC_API_KEY to have Claude write the rest, or pass --scripted.",
  );
}
console.log(
  "The server is the real one. GitHub is a sandbox on this machine, and Larder is an invented product.",
);

const stage = await startStage({ env: values.scripted ? {} : { ANTHROPIC_API_KEY, ANTHROPIC_BASE_URL } });
if (!(await perform(stage).finally(stage.close))) {
  console.error("\nThe demo ended with no docs PR.");
  process.exitCode = 1;
}
