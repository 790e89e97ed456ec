import { callWordOf, DEFAULT_TRIGGER_PHRASE } from "../../commands/phrase.ts";
import { code } from "./markdown.ts";

type Row = readonly [example: string, effect: string];

/** Each example is in a code span, so that quoting this reply starts nothing. */
export function helpReply(
  triggerPhrase = DEFAULT_TRIGGER_PHRASE,
  { isApp, isDocsPull }: { readonly isApp: boolean; readonly isDocsPull: boolean },
): string {
  const ask = `I update the docs for a pull request. Comment ${code(`${triggerPhrase} <branch>`)} with a branch of the docs repository, or several separated by commas. What you write after it guides the writer.`;
  const lead = isDocsPull ? "I wrote this docs PR, and can change it." : ask;
  const word = callWordOf(triggerPhrase);
  if (word === undefined) return lead;

  const handle = triggerPhrase.split(/[\s,:]+/).find((written) => written.toLowerCase() === word) ?? word;
  const preview: Row = ["preview for <branch>", "Show the diff, and write nothing"];
  const where = isDocsPull ? "This works in a review comment on a line, too" : "Say this on the docs PR";
  const followUps: Row[] = [
    ["revise <instruction>", `Add a commit that does it. ${where}`],
    ["wrong page <path>", "Take back my edits to that page"],
    ["missed page <path>", "Have the writer go over that page"],
    ["status", "List the docs PRs and their runs"],
    ["cancel", "Stop what is running or waiting"],
  ];
  const rows = [...(isDocsPull ? [] : [preview]), ...(isApp ? followUps : [])].map(
    ([example, effect]) => `| ${code(`${handle} ${example}`)} | ${effect} |`,
  );
  return [lead, "", "| Comment | And I will |", "| - | - |", ...rows].join("\n");
}
