const HISTORY =
  /\b(?:change ?logs?|release notes|(?:version|release) history|what'?s new|migrat(?:e|ing|ions?)|upgrad(?:e|es|ing)|breaking changes?)\b/i;
const HISTORY_FILE = /(?:^|\/)(?:changes|history|news|releases|blog|proposals|rfcs?|adrs?)(?:\/|\.md$)/i;
const RELEASE =
  /^\[?(?:(?:version|release) |v)?\d+\.\d+\.[\dx]+|^\[?(?:version |release |v)\d+(?:\.\d+)*\]?(?:$| [-(])/i;
const RETIRED = /^(?:deprecat|removed\b|renamed\b|legacy\b)/i;

const LOOKS_BACK = new RegExp(
  [
    String.raw`renamed|formerly|previously|deprecated|no longer|used to be|superseded`,
    String.raw`(?:was|were|been|is now|are now) (?:removed|replaced|dropped|called|named|changed)`,
    String.raw`(?:removed|changed|dropped) in (?:version |release |v)?\d+`,
    String.raw`(?:before|prior to|until|up to) (?:\w+ )?(?:version |release |v)\d+`,
    String.raw`(?:before|prior to|until) (?:\w+ )?\d+\.\d+`,
    String.raw`(?:older|earlier|previous) (?:versions?|releases?)|old name|\d+\.[\dx]+ (?:and|or) (?:earlier|older)`,
  ]
    .map((phrase) => String.raw`(?<![\w-])(?:${phrase})\b`)
    .join("|"),
  "i",
);

export function isHistoryPage(path: string): boolean {
  return HISTORY_FILE.test(path) || HISTORY.test(path.replace(/[_-]/g, " "));
}

/** Takes the heading without its code spans, since a command may be called `upgrade`. */
export function isHistoryHeading(words: string): boolean {
  return HISTORY.test(words) || RELEASE.test(words) || RETIRED.test(words);
}

/** Whether a sentence tells how things were, which stays true after a change. */
export function looksBack(text: string): boolean {
  return LOOKS_BACK.test(text.replace(/\s+/g, " "));
}
