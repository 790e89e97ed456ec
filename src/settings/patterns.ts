import picomatch from "picomatch";
import { escapeRegexSyntax } from "../text/glob.ts";

const GLOB_SYNTAX = /[*?[{]/;

export function isGlob(pattern: string): boolean {
  return GLOB_SYNTAX.test(pattern);
}

/** Unlike a glob of paths, it matches the whole name. `*` stops at a slash, unless it is the whole glob. */
export function matchesBranch(glob: string, branch: string): boolean {
  if (glob === "*" || glob === branch) return true;
  const options = { dot: true, noextglob: true, nonegate: true };
  return isGlob(glob) && picomatch.isMatch(branch, escapeRegexSyntax(glob), options);
}

/** For titles and logins. `*` is any text, `?` is one character, and case does not matter. */
export function matchesWildcard(pattern: string, text: string): boolean {
  const letters = Array.from(text.toLowerCase());
  // The lengths of the text that the pattern so far can account for. Nothing is tried twice.
  let reached = [0];
  for (const wanted of pattern.toLowerCase()) {
    const [shortest] = reached;
    if (shortest === undefined) return false;
    reached =
      wanted === "*"
        ? Array.from({ length: letters.length - shortest + 1 }, (_, more) => shortest + more)
        : reached
            .filter((at) => at < letters.length && (wanted === "?" || wanted === letters[at]))
            .map((at) => at + 1);
  }
  return reached.includes(letters.length);
}

/** True when it is certain what the glob's `*` matched: there is no other wildcard. */
export function hasOneStar(glob: string): boolean {
  const parts = glob.split(/\*+/);
  return parts.length === 2 && !parts.some(isGlob);
}

/** `template`, with each `*` replaced by what the glob's one `*` matched in `name`. */
export function carryStar(glob: string, name: string, template: string): string {
  const [before = "", after = ""] = glob.split(/\*+/);
  return template.replace(/\*+/g, () => name.slice(before.length, name.length - after.length));
}
