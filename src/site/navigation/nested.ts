import { isList, isToml, parseConfig, parseSiteYaml, tableOf, textOf, type Table } from "../config/values.ts";
import type { Item } from "./list.ts";

type KeyPath = readonly (string | number)[];

interface Leaf {
  readonly keyPath: KeyPath;
  readonly title?: string;
  readonly link: string;
}

const TOML_NAV = /^[ \t]*((project\.)?nav[ \t]*=|\[\[project\.nav\]\])/m;
const TOML_TOKEN = /#.*|("(?:[^"\\\n]|\\.)*"|'[^'\n]*')([ \t]*=)?|\n/g;

/** The `nav` of a config, a `.pages` or a `.nav.yml`, with the file's other settings. */
export function nestedItems(text: string, path: string): { items?: Item[]; settings: Table } {
  const yaml = isToml(path) ? undefined : parseSiteYaml(text, path);
  const settings = yaml ? tableOf(yaml.value) : parseConfig(text, path);
  if (!isList(settings.nav) || settings.nav.length === 0) return { settings };
  const tomlLines = yaml ? [] : linesOfTomlValues(text);
  const items = leavesOf(settings.nav, ["nav"]).map(({ keyPath, title, link }, index): Item => {
    const line = (yaml ? yaml.lineOf(keyPath) : tomlLines[index]) ?? 1;
    return {
      line,
      endLine: line,
      depth: keyPath.filter((key) => typeof key === "number").length - 1,
      title,
      link,
    };
  });
  return { items, settings };
}

function leavesOf(value: unknown, keyPath: KeyPath, title?: string): Leaf[] {
  if (isList(value)) return value.flatMap((item, index) => leavesOf(item, [...keyPath, index]));
  const table = tableOf(value);
  // awesome-nav writes a pattern with options as `{ glob: "*", sort: … }`.
  const link = textOf(value) ?? textOf(table.glob);
  if (link !== undefined) return [{ keyPath, title, link }];
  return Object.entries(table).flatMap(([key, inner]) => leavesOf(inner, [...keyPath, key], key));
}

/** The TOML parser keeps no positions, but the strings that are not keys come in the order of the links. */
function linesOfTomlValues(text: string): number[] {
  const start = Math.max(0, text.search(TOML_NAV));
  const lines: number[] = [];
  let line = text.slice(0, start).split("\n").length;
  for (const [token, string, equals] of text.slice(start).matchAll(TOML_TOKEN)) {
    if (token === "\n") line++;
    else if (string !== undefined && equals === undefined) lines.push(line);
  }
  return lines;
}
