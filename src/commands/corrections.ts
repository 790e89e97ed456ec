import { withoutClosingPunctuation } from "./branches.ts";
import { matchAt } from "./match-at.ts";
import type { LiveText } from "./transcript.ts";

export interface Corrections {
  readonly wrong: string[];
  readonly missed: string[];
}

const VERB = /\b(?:(?<wrong>wrong)|missed) pages?(?![^\s:,])/gi;
const BULLET = String.raw`(?:[-*+]|\d{1,3}[.)]) `;
const LEAD_IN = new RegExp(String.raw`[\s:,]*(?:${BULLET})?`, "y");
/** A new line continues the list only after a comma or under a bullet. */
const SEPARATOR = new RegExp(String.raw`[,;]?\n\s*${BULLET}|(?: ?[,;]\s?| )(?:(?:and|&) )?`, "iy");
const PATH =
  /\*{0,2}(?:\[`?(?<linked>[^\]`\n]{1,500})`?\]\([^\s)]{0,2000}\)|`(?<code>[^`\n]{1,500})`|["“„«](?<quoted>[^"“”»\n]{1,500})["“”»]|['‘](?<single>[^'’\n]{1,500})['’]|(?<bare>[^\s,;*]{1,500}))\*{0,2}/y;
const LOOKS_LIKE_PATH = /\/|\.[a-z]{2,}$/i;
/** As in "wrong page a.md, b.md is the one". */
const NEW_CLAUSE = / (?:is|was|should|would|has|needs|instead)\b/iy;

/** Every `wrong page` and `missed page` from `start` on. One call word serves them all. */
export function readCorrections(live: LiveText, start: number): Corrections {
  const verbs = [...live.prose.slice(start).matchAll(VERB)];
  const pages = { wrong: new Set<string>(), missed: new Set<string>() };
  for (const [index, verb] of verbs.entries()) {
    const next = verbs[index + 1];
    const list = live.written(
      start + verb.index + verb[0].length,
      next ? start + next.index : live.text.length,
    );
    for (const path of readPaths(list)) pages[verb.groups?.wrong ? "wrong" : "missed"].add(path);
  }
  return { wrong: [...pages.wrong], missed: [...pages.missed] };
}

function readPaths(list: string): string[] {
  const paths: string[] = [];
  let end = 0;
  for (let gap = matchAt(LEAD_IN, list, 0); gap; gap = matchAt(SEPARATOR, list, end)) {
    const match = matchAt(PATH, list, end + gap[0].length);
    if (!match) break;
    const { linked, code, quoted, single, bare = "" } = match.groups ?? {};
    const path = linked ?? code ?? quoted ?? single ?? withoutClosingPunctuation(bare);
    end = match.index + match[0].length;
    if (!LOOKS_LIKE_PATH.test(path) || (paths.length > 0 && matchAt(NEW_CLAUSE, list, end))) break;
    paths.push(path.replace(/^\.?\//, ""));
    const endsSentence = bare !== "" && path !== bare;
    if (endsSentence && list[end] !== "\n") break;
  }
  return paths;
}
