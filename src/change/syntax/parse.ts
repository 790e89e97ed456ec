import { createRequire } from "node:module";
import { setImmediate } from "node:timers/promises";
import { Language as Grammar, Parser, type Node } from "web-tree-sitter";

const LANGUAGES = ["typescript", "tsx", "javascript", "python", "csharp", "go", "rust", "java"] as const;
export type Language = (typeof LANGUAGES)[number];

/** Besides its own name, a code fence may call a language by any of these. */
const EXTENSIONS: Readonly<Record<Language, readonly string[]>> = {
  typescript: ["ts", "mts", "cts"],
  tsx: ["tsx"],
  javascript: ["js", "mjs", "cjs", "jsx"],
  python: ["py", "pyi"],
  csharp: ["cs"],
  go: ["go"],
  rust: ["rs"],
  java: ["java"],
};

const NICKNAMES = new Map<string, Language>([
  ["c#", "csharp"],
  ["golang", "go"],
  ["py3", "python"],
  ["python3", "python"],
]);

/** The parser reports progress every hundred steps. Ordinary source needs far fewer than it is allowed. */
const MIN_REPORTS = 200;
const CHARACTERS_PER_REPORT = 10;

export function languageOf(path: string): Language | undefined {
  const extension = /\.(\w+)$/.exec(path)?.[1]?.toLowerCase() ?? "";
  return LANGUAGES.find((language) => EXTENSIONS[language].includes(extension));
}

export function languageNamed(fenceLanguage: string): Language | undefined {
  const name = fenceLanguage.toLowerCase();
  return (
    NICKNAMES.get(name) ??
    LANGUAGES.find((language) => language === name || EXTENSIONS[language].includes(name))
  );
}

/** Undefined when the text takes too much work. The tree is freed on return, so `use` must keep no node. */
export async function withTree<T>(
  language: Language,
  text: string,
  use: (root: Node) => T,
): Promise<T | undefined> {
  const parser = await parserFor(language);
  // Parsing blocks, and a server has webhooks to answer between files.
  await setImmediate();
  let reportsLeft = MIN_REPORTS + text.length / CHARACTERS_PER_REPORT;
  const tree = parser.parse(text, null, { progressCallback: () => --reportsLeft < 0 });
  if (!tree) {
    // A parser that was stopped would otherwise resume this text when given the next.
    parser.reset();
    return undefined;
  }
  try {
    return use(tree.rootNode);
  } finally {
    tree.delete();
  }
}

const parsers = new Map<Language, Promise<Parser>>();
let lastLoad: Promise<unknown> | undefined;

function parserFor(language: Language): Promise<Parser> {
  const known = parsers.get(language);
  if (known) return known;
  // Grammars are linked into one shared module, so they load one at a time.
  const parser = (lastLoad ?? Parser.init()).then(() => loadParser(language));
  lastLoad = Promise.allSettled([parser]);
  parsers.set(language, parser);
  return parser;
}

async function loadParser(language: Language): Promise<Parser> {
  const name = language === "csharp" ? "c-sharp" : language;
  const path = createRequire(import.meta.url).resolve(
    `@vscode/tree-sitter-wasm/wasm/tree-sitter-${name}.wasm`,
  );
  const grammar = await Grammar.load(path);
  return new Parser().setLanguage(grammar);
}
