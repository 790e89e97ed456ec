import picomatch from "picomatch";

/** picomatch passes groups through to its regular expression. A repository's patterns are globs only. */
export function escapeRegexSyntax(glob: string): string {
  return glob.replace(/[()|+^$]/g, "\\$&");
}

/** Matches paths against globs. As in `.gitignore`, a pattern also covers all that is below it. */
export function globMatcher(patterns: readonly string[]): (path: string) => boolean {
  const globs = patterns.flatMap((pattern) => {
    const glob = escapeRegexSyntax(pattern.replace(/^\.?\//, "").replace(/\/$/, ""));
    if (glob === "") return [];
    const anchored = /\/./.test(pattern) ? glob : `**/${glob}`;
    return [anchored, `${anchored}/**`];
  });
  if (globs.length === 0) return () => false;
  const matches = picomatch(globs, { dot: true, noextglob: true, nonegate: true });
  return (path) => matches(path);
}
