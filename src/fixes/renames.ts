import { retiredName, type Fact } from "../change/facts/fact.ts";
import { tokenOf } from "./judge.ts";
import type { Mention } from "./mentions.ts";
import { hasWord } from "./names.ts";
import { isOwned, type Claim, type Splice, type Judgement } from "./judgement.ts";

/** A mention of a name that is renamed, removed or deprecated. */
export function nameClaims(
  mention: Mention,
  judgement: Judgement,
  fact: Fact,
  facts: readonly Fact[],
): Claim[] {
  const report = { line: mention.line.number, judgement };
  const { page } = mention;
  // Where a removed name lives on elsewhere, only its owner shows that the page means the one that went.
  if (fact.event === "removed" && fact.survives && !isOwned(judgement)) return [];
  const renames = facts.filter(
    ({ event, subject, owner }) => event === "renamed" && subject === fact.subject && owner === fact.owner,
  );
  const successor = fact.event === "renamed" ? fact.name : fact.after;
  const isRetired = (name: string | undefined): boolean => renames.some(({ before }) => before === name);
  if (successor && !isRetired(successor) && contrasts(mention, successor, fact)) return [];
  if (fact.event === "deprecated" && /deprecat/i.test(mention.passage.text)) return [];

  // When `a` becomes `b` and `b` becomes `c`, only an `a` on the page shows that its `b` is the old one.
  const heir = renames.find(({ name }) => name === retiredName(fact));
  if (heir?.before !== undefined && heir.before !== successor && !hasWord(page, tokenOf(heir.before, fact))) {
    return successor && hasWord(page, tokenOf(successor, fact)) ? [] : [report];
  }
  return [fact.event === "renamed" ? { ...report, splice: renaming(mention, fact) } : report];
}

/** A line that names both the old and the new tells of the change. */
function contrasts({ name, line, start }: Mention, successor: string, fact: Fact): boolean {
  const token = tokenOf(successor, fact);
  if (token === name) return hasWord(line.text, successor);
  const at = start - line.start;
  const others = `${line.text.slice(0, at)} ${line.text.slice(at + name.length)}`;
  // A new name that is an ordinary word counts only as code, and not as the value given to the old.
  const code =
    /^[a-z]+$/i.test(token) && line.kind !== "code" ? (others.match(/`[^`]*`/g) ?? []).join(" ") : others;
  return hasWord(code.replace(/^\s*\w+ *=|[=:] *[\w.]+/g, ""), token);
}

function renaming({ name, start, before, place }: Mention, fact: Fact): Splice | undefined {
  const old = fact.before ?? "";
  const end = start + name.length;
  const text = tokenOf(fact.name, fact);
  const prefix = old.slice(0, -name.length);
  if (prefix === fact.name.slice(0, -text.length)) return { start, end, text };
  // A key that moves to another parent can be rewritten only where its whole path is written out.
  const isWhole = before.endsWith(prefix) && (place !== "fence" || prefix !== "");
  return isWhole ? { start: start - prefix.length, end, text: fact.name } : undefined;
}
