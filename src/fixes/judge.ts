import type { Fact } from "../change/facts/fact.ts";
import { judgeField, judgeFunction, judgeGlobal, judgeMember, judgeParameter } from "./declarations.ts";
import { judgeFlag } from "./flags.ts";
import type { Mention } from "./mentions.ts";
import { hasWord, isDistinctive, isVeryDistinctive, lastSegmentOf, calleeOf } from "./names.ts";
import { judgeKey, judgeRoute, judgeVariable } from "./settings.ts";
import type { NameUsage } from "./usage.ts";
import { DOUBTFUL, doubtfulIf, NAMESAKE, type Judgement } from "./judgement.ts";

/** The part of a name that every mention of it holds: a key's last segment, a route's path. */
export function tokenOf(name: string, { subject }: Fact): string {
  if (subject === "route") return name.slice(name.indexOf(" ") + 1);
  return subject === "key" ? lastSegmentOf(name) : name;
}

/** Decides whether a mention of `name`, the name that the docs know, is about the fact's subject. */
export function judge(mention: Mention, name: string, fact: Fact, usage: NameUsage): Judgement {
  const judgement = judgeAsCode(mention, name, fact, usage);
  if (mention.place !== "prose") return judgement;
  if (fact.subject === "flag" || fact.subject === "route") return doubtfulIf(judgement.kind !== "namesake");
  const isHeading = mention.passage.kind === "heading" && mention.passage.trail.at(-1)?.text === name;
  // Hyphens join ordinary words too, and capitals within a word also mark a brand.
  const looksLikeCode = /_|^[a-z]+[A-Z]/.test(mention.name)
    ? isDistinctive(mention.name)
    : /^\w+$/.test(mention.name) && isVeryDistinctive(mention.name);
  if (
    judgement.kind === "proven" &&
    (looksLikeCode || /[.(]$/.test(mention.before.slice(-1)) || mention.after.startsWith("("))
  )
    return DOUBTFUL;
  if (fact.subject === "identifier" || fact.subject === "string") return looksLikeCode ? judgement : NAMESAKE;
  const isOwnerNear = fact.owner === undefined || hasWord(mention.page, calleeOf(fact.owner).name);
  const isMember = ["parameter", "method", "field", "key"].includes(fact.subject);
  return doubtfulIf((looksLikeCode || (isHeading && isDistinctive(name))) && isMember && isOwnerNear);
}

function judgeAsCode(mention: Mention, name: string, fact: Fact, usage: NameUsage): Judgement {
  switch (fact.subject) {
    case "function":
      return judgeFunction(mention, fact, usage);
    case "type":
    case "constant":
      return judgeGlobal(mention, fact);
    case "method":
      // A constructor goes by its type's name.
      return name === lastSegmentOf(fact.owner)
        ? judgeGlobal(mention, { file: fact.file })
        : judgeMember(mention, fact);
    case "field":
      return judgeField(mention, fact);
    case "parameter":
      return judgeParameter(mention, fact);
    case "flag":
      return judgeFlag(mention, fact, usage);
    case "env":
      return judgeVariable(mention);
    case "key":
      return judgeKey(mention, name, fact);
    case "route":
      return judgeRoute(mention, name);
    case "identifier":
    case "string":
      return doubtfulIf(isVeryDistinctive(name) && !fact.survives);
  }
}
