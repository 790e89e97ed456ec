import { posix } from "node:path";

const RECORD = /^(change[-_ ]?logs?|release[-_ ]?notes|what[-_ ]?s[-_ ]?new)$/i;
/** `history.md` may as well describe a command, and `releases/` how to make one. */
const PERHAPS_RECORD = /^(changes|history|news|releases?)$|change[-_ ]?log|release[-_ ]?notes/i;
const RELEASE = /\d\.\d|\d{4}-\d\d|^v?\d+$/;
const VERSION_HEADING = /^#{1,3} \W*(\w+ )?(v?\d+\.\d|\d{4}-\d\d-\d\d|unreleased)/im;
const INCLUDES_RECORD = /^(-+8<-+|\{[%!{]).{0,80}(change|history|news|release)/im;

/** Whether a page records past releases, which a later change does not make wrong. The path is from `docs_dir`. */
export function isChangelog(path: string, text: string): boolean {
  const name = posix.basename(path, ".md");
  const folders = path.split("/").slice(0, -1);
  if (RECORD.test(folders[0] ?? name)) return true;
  const isOfReleases = (part: string): boolean => RECORD.test(part) || PERHAPS_RECORD.test(part);
  if (folders.some(isOfReleases) && RELEASE.test(name)) return true;
  const isNamedSo = isOfReleases(name) || folders.some((folder) => RECORD.test(folder));
  return isNamedSo && (VERSION_HEADING.test(text) || INCLUDES_RECORD.test(text));
}
