import { COMMON_PROGRAMS, STANDARD_MODULES } from "./standard.ts";
import {
  addressesIn,
  flagsIn,
  isFileName,
  matchesOf,
  termsOf,
  variablesIn,
  withoutAddresses,
  withoutPlaceholders,
  type Term,
} from "./term.ts";

/** Tells whether a common program, such as `npm`, is the very product that is being documented. */
export type IsProduct = (program: string) => boolean;

const SHELL = /^(?:(?:ba|z|fi)?sh|shell(?:-?session)?|console|terminal|powershell|pwsh|ps1|bat|cmd)$/;
const DATA = /^(?:ya?ml|json[c5]?|toml|ini|cfg|conf|properties|env|dotenv|hcl)$/;
const PROGRAM =
  /^(?:py(?:thon3?|con)?|[jt]sx?|(?:java|type)script|go(?:lang)?|rust|rs|java|kotlin|cs|c#|csharp|ruby)$/;
const PROMPT = /^\s*(?:\$|PS>) +/;
const STRING = /"[^"\n]*"|'[^'\n]*'|`[^`\n]*`/g;
const COMMENT = /(?:^|\s)(?:#|\/\/|\/\*).*|^ +\* .*/;
const KEY = /(?:^[\s-]*|[{,]\s*)["']?([a-z_][\w./-]*)["']?\s*(?::(?=[\s"[{]|$)|=)/gi;
const TABLE = /^\s*\[{1,2}([\w.-]+)\]{1,2}\s*$/;
/** The keys below these are the user's to choose. */
const FREE_FORM =
  /(?:dependencies|dependency-groups|labels|headers|scripts|sources|tags|metadata\.\w+|properties|resources)$/i;
const CHAIN = /(?<![\w$])\.?[a-z_$][\w$]*(?:(?:\??\.|::)[a-z_$][\w$]*)*(?:\()?/gi;
const NAMED_ARGUMENT = /(?:^\s*|[(,{]\s*)([a-z_]\w*)(?:=(?!=)|: )/gi;
const IMPORT =
  /^\s*(?:from\s+([\w.]+)\s+import\s+(.*)|import\s+(?:type\s+)?\{([^{}]*)\}\s+from\s+["']([^"']+))/;
const DECLARATIONS = [
  /\b(?:def|class|function|func|fn|const|let|var|val|type|interface|struct|enum|for|as|void)\s+(?:mut\s+)?(\w+)/g,
  /^[ \t]*(\w+)(?:, \w+)? :?= /gm,
  /^[ \t]*(?:public|private|protected|static|async) [\w<>[\]? ]{0,80}?(\w+) ?[({=;:]/gm,
  /\b(\w+)\??: (?:[A-Z]\w*|(?:str|int|float|bool|bytes|list|dict|set|tuple|string|number|boolean)\b)(?<!True|False|None)(?![\w.(])/g,
  /\b(?:self|this)\.(\w+) = /g,
];

/** The terms on each line of an example. */
export function exampleTerms(language: string, body: string, isProduct: IsProduct): Term[][] {
  const lines = body.split("\n");
  const name = language.toLowerCase();
  const hasPrompts = lines.some((line) => PROMPT.test(line));
  if (DATA.test(name)) return dataTerms(lines);
  if (PROGRAM.test(name)) return lines.map((line) => [...programTerms(line), ...flagsInComment(line)]);
  if (SHELL.test(name) || hasPrompts) return shellTerms(lines, hasPrompts, isProduct);
  return lines.map((line) => (name === "mermaid" ? [] : commandTerms(line, isProduct, false)));
}

/** What an example defines for itself, and may then use freely. */
export function declaredIn(body: string): string[] {
  const standard = body.split("\n").flatMap((line) => {
    const imported = importOf(line);
    return imported && !imported.isOurs ? imported.names : [];
  });
  const assigned = new Set(matchesOf(body, /^[ \t]*(?:\$ )?(?:export )?(\w+)=/gm));
  const shellLocals = matchesOf(body, /\$\{?(\w+)/g).filter((name) => assigned.has(name));
  return [...standard, ...shellLocals, ...DECLARATIONS.flatMap((pattern) => matchesOf(body, pattern))];
}

/** `isCommand` is false for a line that may be a program's output. */
export function commandTerms(line: string, isProduct: IsProduct, isCommand: boolean): Term[] {
  const code = withoutPlaceholders(withoutAddresses(line.replace(PROMPT, "").replace(COMMENT, "")));
  const ours = code.split(/\||&&|;|\$\(/).flatMap((command) => {
    const [own = ""] = command.split(" -- ");
    const [program = "", action = ""] = own.split(/\s+/).filter((word) => !/^(?:sudo|\w+=.*|)$/.test(word));
    if (COMMON_PROGRAMS.has(program) && !isProduct(program)) return [];
    if (!isCommand) return flagsIn(own);
    const isAction = /^[a-z][\w-]*$/.test(program) && /^[a-z][a-z-]+$/.test(action);
    return [
      ...flagsIn(own),
      ...termsOf("flag", matchesOf(own.replace(STRING, ""), /(?<!\S)-[a-z](?!\S)/gi)),
      ...termsOf("key", isAction ? [action] : []),
    ];
  });
  // In `--token API_TOKEN`, the capitals stand for a value.
  const variables = variablesIn(code.replace(/(?<!\S)--[\w-]+[ =][A-Z_]+(?![\w=])/g, ""));
  return [...ours, ...variables, ...addressesIn(line)];
}

export function programTerms(line: string): Term[] {
  const imported = importOf(line);
  if (imported) return termsOf("name", imported.isOurs ? imported.names : []);
  const code = withoutPlaceholders(line.replace(STRING, '""').replace(COMMENT, ""));
  if (/^\s*(?:import|using|use|package)\s/.test(code)) return [];
  const used = matchesOf(code, CHAIN).flatMap((chain) => {
    const [root = "", ...members] = chain.replace("(", "").split(/\??\.|::/);
    if (STANDARD_MODULES.has(root)) return [];
    return members.length === 0 && chain.endsWith("(") ? [root] : members;
  });
  const isStandardCall = STANDARD_MODULES.has(/(\w+)\.\w+\([^()]*\)+;?$/.exec(code.slice(-200))?.[1] ?? "");
  const named = isStandardCall || /^\s*(?:async )?def /.test(code) ? [] : matchesOf(code, NAMED_ARGUMENT);
  const environment = /env/i.test(line) ? variablesIn(line.replace("env.", " ")) : [];
  return [...termsOf("name", used), ...termsOf("key", named), ...environment];
}

export function keysIn(line: string): Term[] {
  const keys = [...matchesOf(line, KEY), ...(TABLE.exec(line)?.slice(1) ?? [])];
  return keys.flatMap((key) => (isFileName(key) ? [] : keyTerms(key)));
}

/** `server.port` is two keys in the source. `acme.io/owner` is known by its last part. */
export function keyTerms(key: string): Term[] {
  const variables = variablesIn(key);
  if (variables.length > 0) return variables;
  const parts = key.slice(key.lastIndexOf("/") + 1).split(/\.|::/);
  return termsOf(
    "key",
    parts.filter((part) => /^[a-z_][\w-]*\w$/i.test(part)),
  );
}

function shellTerms(lines: readonly string[], hasPrompts: boolean, isProduct: IsProduct): Term[][] {
  let opening: string | undefined;
  return lines.map((line) => {
    const isCommand = opening !== undefined || !hasPrompts || PROMPT.test(line);
    const terms = commandTerms(opening === undefined ? line : `${opening} * ${line}`, isProduct, isCommand);
    const program = line.replace(PROMPT, "").trim().split(" ")[0];
    opening = line.trimEnd().endsWith("\\") ? (opening ?? program) : undefined;
    return isCommand ? terms : flagsIn(line);
  });
}

function dataTerms(lines: readonly string[]): Term[][] {
  let freeBelow = Infinity;
  let inFreeTable = false;
  return lines.map((line) => {
    const code = withoutPlaceholders(withoutAddresses(line.replace(COMMENT, "")));
    const indent = code.search(/\S/);
    if (indent === -1) return [];
    if (indent <= freeBelow) freeBelow = Infinity;
    const table = TABLE.exec(code)?.[1];
    if (table !== undefined) inFreeTable = FREE_FORM.test(table);
    const isFree = indent > freeBelow || (inFreeTable && table === undefined);
    const keys = isFree ? [] : keysIn(code);
    if (FREE_FORM.test(keys.at(-1)?.text ?? "")) freeBelow = indent;
    const flags = /^\s*(?:- +)?["']?--/.test(code) ? flagsIn(code) : flagsInComment(line);
    return [...keys, ...flags, ...variablesIn(code)];
  });
}

function flagsInComment(line: string): Term[] {
  return flagsIn(COMMENT.exec(line)?.[0] ?? "");
}

function importOf(line: string): { names: string[]; isOurs: boolean } | undefined {
  const match = IMPORT.exec(line.replace(COMMENT, ""));
  if (!match) return undefined;
  const from = match[1] ?? match[4] ?? "";
  const names = matchesOf(match[2] ?? match[3] ?? "", /(?:^|,)[\s(]*(?:type )?(\w+)/g);
  return { names, isOurs: !/^(?:\.|node:)/.test(from) && !STANDARD_MODULES.has(from.split(".")[0] ?? "") };
}
