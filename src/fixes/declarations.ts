import type { Fact } from "../change/facts/fact.ts";
import {
  callAround,
  endsInDeclaration,
  isInLiteral,
  isOtherLanguage,
  listIn,
  receiverOf,
  showsSignature,
  startsArgument,
} from "./code.ts";
import { isInSectionAbout, standsAlone, type Mention } from "./mentions.ts";
import {
  calleeOf,
  hasWord,
  isDistinctive,
  isInSourcePath,
  isVeryDistinctive,
  lastSegmentOf,
  wholeWordsIn,
  wordsOf,
} from "./names.ts";
import type { NameUsage } from "./usage.ts";
import { doubtfulIf, isOwned, NAMESAKE, provenBy, type Judgement } from "./judgement.ts";

type Origin = Pick<Fact, "file" | "owner">;

const HAS_BODY =
  /^ *=|^[^\r\n`]*\{|^\s*\{|^[^\r\n`]*:\s+(?!\.\.\.|[`~]{3})(?<=[\r\n][ \t]+|: (?=return|pass))\S/;
const IMPORT = /\bfrom +([\w.]+) +import +(\([^)]*\)|.*)|\bimport +([^;'"]{1,400}?) from +['"]([^'"]+)['"]/g;

/** A function, type or constant, which is known by its name or its module's. */
export function judgeGlobal(mention: Mention, origin: Origin): Judgement {
  const { name, place, after } = mention;
  if (isOtherLanguage(mention, origin.file) || isExamplesOwn(mention, name)) return NAMESAKE;
  if (place === "fence" && isInLiteral(mention)) return doubtfulIf(isDistinctive(name));
  const receiver = receiverOf(mention);
  if (receiver !== undefined) {
    const isOurs = receiver === lastSegmentOf(origin.owner) || isInSourcePath(receiver, origin);
    return isOurs
      ? provenBy("owner", `It is a member of \`${receiver}\`.`)
      : doubtfulIf(isVeryDistinctive(name));
  }
  const modules = importsOf(mention);
  const isVariable = /^\s*=(?!=)/.test(after) && place === "fence";
  if (modules.some((module) => module.split(/[./@]/).some((part) => isInSourcePath(part, origin)))) {
    return isVariable ? NAMESAKE : provenBy("owner", "The page imports it from the changed package.");
  }
  // A package's published name need not be in the path of its source.
  if (modules.length > 0) return doubtfulIf(isDistinctive(name));
  if (isVariable) return NAMESAKE;
  if (isDistinctive(name)) return provenBy("name", "The name is distinctive, and stands whole in code.");
  if (after.startsWith("("))
    return provenBy("context", "It is called, and the page has no other of that name.");
  return doubtfulIf(standsAlone(mention) && (/^[A-Z]/.test(name) || mention.page.includes(`${name}(`)));
}

export function judgeFunction(mention: Mention, origin: Origin, usage: NameUsage): Judgement {
  const judgement = judgeGlobal(mention, origin);
  const receiver = receiverOf(mention);
  const isSettled = receiver === undefined ? mention.place === "fence" : isOwned(judgement);
  if (judgement.kind === "namesake" || isSettled || !usage.isMethod(mention.name, origin.file))
    return judgement;
  // Docs often write a method without its type.
  return doubtfulIf(isOwned(judgement));
}

/** A method or field, which only its owner tells from its namesakes. */
export function judgeMember(mention: Mention, origin: Origin): Judgement {
  const { name, place } = mention;
  const owner = lastSegmentOf(origin.owner);
  if (isOtherLanguage(mention, origin.file) || isExamplesOwn(mention, owner)) return NAMESAKE;
  const receiver = receiverOf(mention);
  if (receiver !== undefined) {
    if (isInstance(receiver, owner, mention)) return provenBy("owner", `It is a member of \`${owner}\`.`);
    return doubtfulIf(isDistinctive(name) && !/^[A-Z]/.test(receiver) && hasWord(mention.page, owner));
  }
  if (isExamplesOwn(mention, name)) return NAMESAKE;
  const isListed = standsAlone(mention) || showsSignature(mention);
  if (isListed && isInSectionAbout(mention, owner)) return inSection(owner);
  return doubtfulIf(place !== "fence" && isListed && isLikelyOwned(mention, owner));
}

export function judgeField(mention: Mention, origin: Origin): Judgement {
  const isArgument = receiverOf(mention) === undefined && callAround(mention) !== undefined;
  return isArgument ? judgeParameter(mention, origin) : judgeMember(mention, origin);
}

export function judgeParameter(mention: Mention, origin: Origin): Judgement {
  if (isOtherLanguage(mention, origin.file) || isInLiteral(mention)) return NAMESAKE;
  const { name, type } = calleeOf(origin.owner);
  const call = callAround(mention);
  if (!call) {
    if (!standsAlone(mention) || mention.after.startsWith("(")) return NAMESAKE;
    if (isInSectionAbout(mention, name) && (type === undefined || hasWord(mention.page, type)))
      return inSection(name);
    return doubtfulIf(isLikelyOwned(mention, name));
  }
  const { callee, inObject } = call;
  const isNamed = /^\??\s*(?:=(?![=>])|:)/.test(mention.after) || showsSignature(callee);
  const isCallee = callee.name === name || callee.name === lastSegmentOf(origin.owner);
  if (!isCallee || !startsArgument(mention) || (inObject && !/\.[cm]?[jt]sx?$/.test(origin.file)))
    return NAMESAKE;
  // `{ timeout }` names a variable too, which a rename would orphan.
  if (!isNamed) return doubtfulIf(inObject);
  const judgement =
    type === undefined
      ? judgeGlobal(callee, { file: origin.file })
      : judgeMember(callee, { ...origin, owner: type });
  return judgement.kind === "proven" ? provenBy("owner", `It is an argument of \`${name}\`.`) : judgement;
}

function inSection(owner: string): Judgement {
  return provenBy("context", `It is listed in a section about \`${owner}\`.`);
}

function isLikelyOwned({ name, page, passage }: Mention, owner: string): boolean {
  if (passage.text.includes(`\`${owner}\``) || passage.text.includes(`\`${owner}(`)) return true;
  return isVeryDistinctive(name) || (isDistinctive(name) && hasWord(page, owner));
}

function isInstance(receiver: string, owner: string, { page, start }: Mention): boolean {
  if (receiver === "" || owner === "") return false;
  if (receiver === owner) return true;
  const made = String.raw`\b${receiver} *(?::?= *(?:new |await |&)?|: *)([\w.:]+)|([\w.]+)\([^\n]*\) as ${receiver}\b`;
  const latest = [...page.slice(0, start).matchAll(new RegExp(made, "g"))].at(-1);
  const maker = (latest?.[1] ?? latest?.[2] ?? "").split(/[.:]+/);
  if (maker.includes(owner) || maker.includes(`New${owner}`)) return true;
  const isOtherType = maker.some((part) => /^[A-Z]/.test(part));
  return !isOtherType && wordsOf(receiver).join() === wordsOf(owner).join();
}

/** Whether an example on the page defines a thing of this name. A signature with no body defines nothing. */
function isExamplesOwn({ page, passage }: Mention, name: string): boolean {
  const defines = (code: string): boolean =>
    wholeWordsIn(code, name).some((at) => {
      if (!endsInDeclaration(code.slice(Math.max(at - 120, 0), at))) return false;
      const rest = code.slice(at + name.length, at + 1000);
      const tail = rest.startsWith("(") ? rest.slice(listIn(rest)?.end) : rest;
      return HAS_BODY.test(tail);
    });
  if (passage.trail.some(({ text }) => hasWord(text, name))) return false;
  return defines(page);
}

function importsOf({ name, passage, page }: Mention): string[] {
  const within = (text: string): string[] =>
    [...text.matchAll(IMPORT)].flatMap(([, from, names, bindings, source]) =>
      hasWord(names ?? bindings ?? "", name) ? (from ?? source ?? []) : [],
    );
  const near = within(passage.text);
  return near.length > 0 ? near : within(page);
}
