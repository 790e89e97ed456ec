import type { Fact } from "../change/facts/fact.ts";
import { isInSectionAbout, lineBefore, standsAlone, type Mention } from "./mentions.ts";
import { isDistinctive, isVeryDistinctive, lastSegmentOf, segmentsOf, wordsOf } from "./names.ts";
import { DOUBTFUL, doubtfulIf, NAMESAKE, provenBy, type Judgement } from "./judgement.ts";

const CONFIG = /^(?:ya?ml|json[c5]?|toml|ini|cfg|properties|)$/;
const ABOUT_SETTINGS = /config|setting|option|environment/i;

export function judgeVariable(mention: Mention): Judgement {
  const { name, before, after } = mention;
  if (isDistinctive(name))
    return provenBy("name", "The variable's name is distinctive, and stands whole in code.");
  const isUsed = /(?:\$\{?|env\.|export )$/.test(before.slice(-8)) || after.startsWith("=");
  if (standsAlone(mention) && isAboutSettings(mention))
    return provenBy("context", "It is listed among the settings.");
  return doubtfulIf(isUsed || standsAlone(mention));
}

/** `key` is the whole dotted name, of which the mention is the end. */
export function judgeKey(mention: Mention, key: string, { owner }: Fact): Judgement {
  const wanted = segmentsOf(key);
  const path = [...parentsOf(mention), mention.name];
  const isEntry = CONFIG.test(mention.passage.language) && /^["']?\s*[:=]|^[\].]/.test(mention.after);
  const isWritten = `${lineBefore(mention)}${mention.name}`.endsWith(key) && wanted.length > 1;
  if (mention.place === "fence" && !isEntry && !isWritten) return doubtfulIf(isVeryDistinctive(mention.name));
  const matches = wanted.every((segment, index) => segment === path[path.length - wanted.length + index]);
  const [parent] = path.slice(-wanted.length - 1, -wanted.length);
  if (matches && wanted.length > 1) return provenBy("owner", `Its whole path is \`${key}\`.`);
  if (mention.place !== "fence" && path.length === 1 && !standsAlone(mention)) return NAMESAKE;

  const section = wanted.at(-2) ?? lastSegmentOf(owner);
  const isOwned =
    parent === undefined
      ? path.length === 1 && isInSectionAbout(mention, section)
      : wordsOf(parent).join() === wordsOf(section).join();
  if (isOwned && (matches || mention.place !== "fence"))
    return provenBy("context", `It is a key of \`${section}\`.`);
  if (!matches) return doubtfulIf(path.length === 1 && isDistinctive(mention.name));
  if (isVeryDistinctive(key) || (isDistinctive(key) && parent === undefined)) {
    return provenBy("name", "The key is distinctive, and stands whole in code.");
  }
  return doubtfulIf(
    isDistinctive(key) || (parent === undefined && owner === undefined && isAboutSettings(mention)),
  );
}

/** `route` is `GET /users` or a bare path, and the mention is its path. */
export function judgeRoute({ name, before, after }: Mention, route: string): Judgement {
  if (/^(?:\/[\w{:<]|\.\w)/.test(after) || name === "/") return NAMESAKE;
  if (/[\w/.}>~]$/.test(before.slice(-1))) return doubtfulIf(/\blocalhost(?::\d+)?$/.test(before.slice(-20)));
  const [method] = route.includes(" ") ? route.split(" ") : [];
  const shown = /\b(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)[\s|(`"']+$/i.exec(before.slice(-20))?.[1];
  if (shown === undefined)
    return method === undefined ? provenBy("name", "The path stands whole in code.") : DOUBTFUL;
  const isSame = method === undefined || method === shown.toUpperCase();
  return isSame ? provenBy("owner", "The method and the path are the route's.") : NAMESAKE;
}

function isAboutSettings({ passage }: Mention): boolean {
  return [passage.header, ...passage.trail.map(({ text }) => text)].some((text) => ABOUT_SETTINGS.test(text));
}

/** The keys above a key: by dots, by indentation in YAML and JSON, and by the table's header in TOML. */
function parentsOf(mention: Mention): string[] {
  const lead = lineBefore(mention);
  const parents = segmentsOf(/[\w.-]*\.$/.exec(lead.slice(-200))?.[0]);
  if (mention.place !== "fence" || /^\s*\[/.test(lead)) return parents;
  const inline = /([\w-]+)["']?\s*[:=]\s*\{[^{}]*$/.exec(lead.slice(-200))?.[1];
  if (inline !== undefined) parents.unshift(inline);
  let depth = lead.search(/[^\s-]|$/);
  for (const line of mention.before
    .split(/\r\n?|\n/)
    .slice(0, -1)
    .reverse()) {
    const table = /^\s*\[+([\w.-]+)\]+\s*$/.exec(line)?.[1];
    if (table !== undefined) return [...segmentsOf(table), ...parents];
    const [, indent = "", key] = /^([\s-]*)["']?([\w.-]+)["']?\s*:/.exec(line) ?? [];
    if (key === undefined || indent.length >= depth) continue;
    parents.unshift(...segmentsOf(key));
    depth = indent.length;
  }
  return parents;
}
