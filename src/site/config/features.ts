import { Tagged } from "../../text/yaml.ts";
import type { SlugStyle } from "../markdown/slug.ts";
import { joinPath } from "../paths.ts";
import type { Languages, NavigationPlugin, Site } from "../site.ts";
import type { Config } from "./read.ts";
import { flagOf, isList, isTable, isToml, tableOf, textOf, type Table } from "./values.ts";

type Features = Pick<
  Site,
  "extensions" | "plugins" | "slugStyle" | "useDirectoryUrls" | "redirects" | "languages"
>;
/** Extensions or plugins by name, each with its options. */
type Enabled = ReadonlyMap<string, Table>;

const BUILT_IN = ["toc", "tables", "fenced_code"];
const IN_EXTRA = ["abbr", "attr_list", "def_list", "footnotes", "md_in_html"];
const BUNDLES = new Map([
  ["extra", IN_EXTRA],
  ["pymdownx.extra", [...IN_EXTRA, "pymdownx.betterem", "pymdownx.superfences"]],
]);
/** Of those that Zensical enables when its config names none, the ones that give a page its structure. */
const ZENSICAL_DEFAULTS = [
  ...IN_EXTRA,
  "admonition",
  "pymdownx.details",
  "pymdownx.superfences",
  "pymdownx.tabbed",
];
/** In TOML, `[markdown_extensions.pymdownx.tabbed]` is a table within a table. */
const PACKAGES = /^(pymdownx(\.blocks)?|(markdown|zensical)(\.extensions)?)$/;

export function featuresOf(config: Config, docsDir: string): Features {
  const extensions = extensionsOf(config);
  const plugins = pluginsOf(config);
  const names = [...extensions.keys()].flatMap((name) => [name, ...(BUNDLES.get(name) ?? [])]);
  const redirected = Object.keys(tableOf(plugins.get("redirects")?.redirect_maps));
  const i18n = plugins.get("i18n");
  return {
    extensions: [...new Set([...BUILT_IN, ...names])],
    plugins: [...plugins.keys()],
    slugStyle: slugStyleOf(extensions.get("toc") ?? {}),
    useDirectoryUrls: flagOf(config.settings.use_directory_urls) ?? true,
    redirects: new Set(redirected.map((path) => joinPath(docsDir, path))),
    languages: i18n && languagesOf(i18n),
  };
}

export function navigationPluginOf(config: Config): NavigationPlugin {
  const plugins = pluginsOf(config);
  const literate = plugins.get("literate-nav");
  if (literate) {
    return {
      kind: "literate-nav",
      fileName: textOf(literate.nav_file) ?? "SUMMARY.md",
      implicitIndex: flagOf(literate.implicit_index) ?? false,
      tabLength: Number(literate.tab_length) || 4,
    };
  }
  for (const [kind, fileName] of [
    ["awesome-nav", ".nav.yml"],
    ["awesome-pages", ".pages"],
  ] as const) {
    const options = plugins.get(kind);
    if (options) return { kind, fileName: textOf(options.filename) ?? fileName };
  }
  return { kind: "none" };
}

function extensionsOf({ path, settings }: Config): Enabled {
  const listed = named(settings.markdown_extensions ?? (isToml(path) ? ZENSICAL_DEFAULTS : []));
  return new Map(
    listed.flatMap(unpack).map(([name, options]) => [name.replace(/^markdown\.extensions\./, ""), options]),
  );
}

function unpack([name, options]: [string, Table]): [string, Table][] {
  if (!PACKAGES.test(name)) return [[name, options]];
  return named(options).flatMap(([inner, innerOptions]) => unpack([`${name}.${inner}`, innerOptions]));
}

function pluginsOf({ settings }: Config): Enabled {
  const enabled = named(settings.plugins ?? ["search"]).filter(([, options]) => options.enabled !== false);
  return new Map(enabled.map(([name, options]) => [name.replace(/^material\//, ""), options]));
}

/** MkDocs takes a list of names and one-key maps, or one map. */
function named(value: unknown): [string, Table][] {
  if (typeof value === "string") return [[value, {}]];
  if (isList(value)) return value.flatMap(named);
  return Object.entries(tableOf(value)).map(([name, options]) => [name, tableOf(options)]);
}

function slugStyleOf({ slugify, separator: chosen }: Table): SlugStyle {
  const separator = textOf(chosen) ?? "-";
  const call = tableOf(slugify instanceof Tagged ? slugify.value : slugify);
  const name = slugify instanceof Tagged ? slugify.tag : (textOf(call.object) ?? textOf(slugify) ?? "");
  if (name.endsWith("slugify_unicode")) return { kind: "unicode", separator };
  if (!name.includes("pymdownx.slugs.")) return { kind: "default", separator };
  const letterCase = /(uslugify|uslugify_encoded|gfm)$/.test(name)
    ? "lower"
    : textOf(tableOf(call.kwds).case);
  if (letterCase === "fold") return { kind: "pymdownx", separator, case: "fold" };
  return { kind: "pymdownx", separator, case: letterCase?.startsWith("lower") ? "lower" : "none" };
}

/** Before version 1 of the i18n plugin, `languages` is a map and `default_language` names the default. */
function languagesOf({ languages, default_language, docs_structure }: Table): Languages {
  const listed = isList(languages) ? languages.filter(isTable) : [];
  const locales = [
    ...listed.flatMap(({ locale }) => textOf(locale) ?? []),
    ...Object.keys(tableOf(languages)),
  ];
  const main =
    textOf(listed.find((language) => flagOf(language.default))?.locale ?? default_language) ?? "en";
  return {
    structure: textOf(docs_structure) === "folder" ? "folder" : "suffix",
    default: main,
    others: locales.filter((locale) => locale !== main),
  };
}
