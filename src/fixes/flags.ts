import type { Fact } from "../change/facts/fact.ts";
import { codeSpansOf } from "../site/markdown/inline.ts";
import { isInSectionAbout, type Mention } from "./mentions.ts";
import { isInSourcePath, isVeryDistinctive, wordsOf } from "./names.ts";
import type { NameUsage } from "./usage.ts";
import { DOUBTFUL, doubtfulIf, NAMESAKE, provenBy, type Judgement } from "./judgement.ts";

/** Programs that any project's docs may run. */
const COMMON =
  /^(?:apt(?:-get)?|aws|brew|cargo|conda|curl|docker|dotnet|gcloud|gh|git|go|gradle|grep|helm|java|kubectl|ls|make|mkdocs|mvn|node|npm|pip[3x]?|pnpm|poetry|pytest|python[\d.]*|rm|ssh|tar|uv|wget|yarn)$/;
const PROMPT = /^(?:[\s>$%]|- |run: |RUN |PS>)*(?:\w+=\S* +|sudo +|time +)*/;
const LAUNCHER = /^(?:npx|uvx|bunx|python[\d.]* -m|(?:uv|poetry|pipx|go) run|pnpm (?:exec|dlx)) +(?=[\w@.])/;
const COMMAND_LINE = /(?:^[ \t]*(?:\$ )?|`)([a-z][\w-]*(?: [^\s`|&;]+){0,4}?) --[a-z]/gm;
const SCAFFOLDING = /^(?:args|arguments|cli|cmd|command|common|flags|global|main|options|opts|root|shared)$/;
const UNCLAIMED = provenBy("name", "The flag stands whole in code, and no other program claims it.");

/** The program that the docs run most, common ones aside: most likely the one that they document. */
export function mainProgramOf(pages: readonly string[]): string | undefined {
  const counts = new Map<string, number>();
  for (const page of pages) {
    for (const [, command = ""] of page.matchAll(COMMAND_LINE)) {
      const [program = ""] = command.replace(LAUNCHER, "").split(" ");
      if (!COMMON.test(program)) counts.set(program, (counts.get(program) ?? 0) + 1);
    }
  }
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}

export function judgeFlag(mention: Mention, fact: Fact, usage: NameUsage): Judgement {
  const owner = fact.owner?.split(" ") ?? [];
  const isNamed = (program: string): boolean => program === owner[0] || isInSourcePath(program, fact);
  const isForeign = (program: string): boolean => COMMON.test(program) && !isNamed(program);
  const [path, ...words] = commandOf(mention);
  const program = path?.split("/").at(-1);
  if (program === undefined) return judgeLoneFlag(mention, fact, isForeign);
  if (isForeign(program) || words.includes("--")) return NAMESAKE;
  const isOwnCommand = owner.length === 1 && words[0] === owner[0];
  if (!isNamed(program) && !isOwnCommand && (owner.length > 1 || !usage.isMainProgram(program))) {
    return doubtfulIf(isVeryDistinctive(mention.name));
  }
  const given = new Set([program, ...words].flatMap(wordsOf));
  // Another of the program's commands may keep a flag of the same name.
  if (!commandWordsOf(fact).every((word) => given.has(word)))
    return doubtfulIf(words.every((word) => word.startsWith("-")));
  return provenBy(isNamed(program) ? "owner" : "context", `It is on a command line of \`${program}\`.`);
}

function judgeLoneFlag(mention: Mention, fact: Fact, isForeign: (program: string) => boolean): Judgement {
  const { name, passage, place } = mention;
  const owner = commandWordsOf(fact).join(" ");
  if (owner !== "" && isInSectionAbout(mention, owner) && place !== "prose") {
    return provenBy("context", `It is listed in a section about \`${owner}\`.`);
  }
  if (!name.startsWith("--")) return NAMESAKE;
  const spans = place === "fence" ? [] : codeSpansOf(passage.text).map(({ text }) => text);
  const owners = [...passage.text.matchAll(/(\w+)'s `?--/g)].map((match) => match[1] ?? "");
  if ([...spans, ...owners].some((text) => isForeign(text.split(" ")[0] ?? ""))) return NAMESAKE;
  const heading = wordsOf(passage.trail.at(-1)?.text ?? "");
  // In a list of arguments, as in a container's manifest, the program is out of sight.
  const isArgument = place === "fence" && !/(?:^|[\r\n])\s*(?:-\w, )?$/.test(mention.before.slice(-80));
  if (heading.some(isForeign) || isArgument) return isVeryDistinctive(name) ? UNCLAIMED : DOUBTFUL;
  return isVeryDistinctive(name) || mention.page.includes(owner) ? UNCLAIMED : DOUBTFUL;
}

/** The command that owns a flag, which the source may name by a type such as `PipSyncArgs`. */
function commandWordsOf({ owner = "" }: Fact): string[] {
  return wordsOf(owner).filter((word) => !SCAFFOLDING.test(word));
}

/** The words before the flag in its own command, from the program on. Empty when no program is shown. */
function commandOf({ before, place }: Mention): string[] {
  if (place === "prose") return [];
  const line =
    before
      .replace(/[\\^`](?:\r\n?|\n)/g, " ")
      .split(place === "fence" ? /[\r\n]/ : /$^/)
      .at(-1) ?? "";
  const command = (line.split(/ \|\|? |&&|; |\$\(/).at(-1) ?? "").replace(PROMPT, "").replace(LAUNCHER, "");
  return /^[\w.@/][\w.@/-]*\s/.test(command) ? command.trim().split(/\s+/) : [];
}
