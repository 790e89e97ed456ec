import { parse as parseToml, TomlError } from "smol-toml";
import { Failure } from "../../failure.ts";
import { parseYaml } from "../../text/yaml.ts";

const STRING = /"(?:[^"\\\n]|\\.)*"?/g;

/** Each gives what is wrong and how to mend it, or nothing. None quotes the text, which may hold a secret. */
export const DATA_CHECKS = new Map<string, (body: string) => string | undefined>([
  ["json", jsonProblem],
  ["yaml", yamlProblem],
  ["yml", yamlProblem],
  ["toml", tomlProblem],
]);

function jsonProblem(body: string): string | undefined {
  if (/\/[/*]|#/.test(body.replace(STRING, ""))) return undefined;
  // Input that is quoted for another language is often broken on purpose.
  if (/^'.*'$/.test(body.trim())) return undefined;
  const part = body.trim().replace(/,$/, "");
  // Members of an object, items of a list, or one value after another, as in a log.
  const readings = [`{${part}}`, `[${part}]`, `[${part.replace(/^(\S.*)?([}\]])\n+(?=[{[])/gm, "$1$2,")}]`];
  if (readings.some(isJson)) return undefined;
  return "This JSON example is not well formed. Check its commas, brackets and double quotes.";
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

function yamlProblem(body: string): string | undefined {
  try {
    // Examples repeat a key to show alternatives.
    parseYaml(body, "example", { customTags: true, duplicateKeys: "last-wins" });
    return undefined;
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    // The anchor may stand in a part of the file that is not shown.
    if (error.message.includes("names no anchor") && /[:-] \*[\w-]+$/m.test(body)) return undefined;
    return error.message.replace("`example`,", "This YAML example is not well formed, on its");
  }
}

function tomlProblem(body: string): string | undefined {
  try {
    parseToml(body);
    return undefined;
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    if (error.message.includes("redefine")) return undefined;
    return `This TOML example is not well formed, on its line ${error.line}. Check the quotes, commas and brackets there.`;
  }
}
