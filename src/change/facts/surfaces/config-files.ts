import { isMapping, type YamlDocument } from "../../../text/yaml.ts";
import { readDocument } from "../document.ts";
import { literalOf } from "./expressions.ts";
import type { Declared } from "./surface.ts";

const DOTENV = /(^|\/)(\.env(\.[\w.]+)?|[\w.-]*\.env(\.\w+)?|env\.(example|sample))$/;
const FORMAT = /\.(ya?ml|json|toml|ini|cfg|conf|properties)(\.(example|sample|dist|default|template))?$/i;
const CONFIG_NAME =
  /(^|[._-])(config(uration)?|(app)?settings|defaults?|values|application|example|sample)[._-]|\.(ini|conf|example|sample)$/i;
const CONFIG_FOLDER = /(^|\/)(conf|config|configs|defaults|etc)\/[^/]+$/i;
const OF_OTHER_TOOLS =
  /(^|\/)\.[^/]+\/|(^|\/)(\.|(package|tox|pytest|mypy|setup|mkdocs|kustomization|renovate|pyproject|cargo)\.)[^/]*$|schema/i;

/** The keys of a default or example configuration. Nothing for any other file. */
export function configFileSurfaces(path: string, text: string): Declared[] {
  if (DOTENV.test(path)) return assignments(text, "env");
  const format = FORMAT.exec(path)?.[1]?.toLowerCase();
  const isConfig = CONFIG_NAME.test(path.replace(/^.*\//, "")) || CONFIG_FOLDER.test(path);
  if (!format || !isConfig || OF_OTHER_TOOLS.test(path)) return [];
  if (!/yaml|yml|json/.test(format)) return assignments(text, "key");
  const document = readDocument(text, path);
  const root = document?.value;
  const isManifest = isMapping(root) && "apiVersion" in root && "kind" in root;
  return document && !isManifest ? leaves(document, root, []) : [];
}

function leaves(document: YamlDocument, value: unknown, keyPath: readonly string[]): Declared[] {
  if (isMapping(value) && Object.keys(value).length > 0) {
    return Object.entries(value).flatMap(([key, child]) => leaves(document, child, [...keyPath, key]));
  }
  if (keyPath.length === 0) return [];
  const written = value === null ? undefined : document.sourceOf(keyPath);
  const defaultValue = written?.includes("\n") ? undefined : written;
  return [{ subject: "key", name: keyPath.join("."), defaultValue, line: document.lineOf(keyPath) ?? 1 }];
}

/** TOML, INI, properties and dotenv files, by the line: their parsers give no line numbers. */
function assignments(text: string, subject: "key" | "env"): Declared[] {
  const found: Declared[] = [];
  const assignment =
    subject === "env" ? /^(?:#\s*|export )?([A-Z][A-Z\d_]*)=(.*)/ : /^\s*"?([A-Za-z][\w.-]*)"?\s*=(.*)/;
  let section = "";
  let isInLongString = false;
  for (const [index, line] of text.split(/\r?\n/).entries()) {
    const wasInLongString: boolean = isInLongString;
    if (line.split(/"""|'''/).length === 2) isInLongString = !wasInLongString;
    if (wasInLongString) continue;
    section = /^\s*\[+([\w.-]+)\]+\s*(#.*)?$/.exec(line)?.[1]?.concat(".") ?? section;
    const [, key, rest = ""] = assignment.exec(line) ?? [];
    if (!key) continue;
    const written = rest
      .trim()
      .replace(/\s[#;][^"']*$/, "")
      .trim();
    const defaultValue = literalOf(written) ?? (/^(["'[{]|$)/.test(written) ? undefined : written);
    found.push({ subject, name: section + key, defaultValue, line: index + 1 });
  }
  return found;
}
