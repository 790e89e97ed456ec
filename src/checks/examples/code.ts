import { errorsIn } from "../../change/syntax/errors.ts";
import { withTree, type Language } from "../../change/syntax/parse.ts";

/** What may stand before and after an excerpt, to make a whole file of it. */
type Frame = readonly [before: string, after: string];

const IN_CLASS: Frame[] = [
  ["class A {", "}"],
  ["class A {", ";}"],
  ["class A {", "{}}"],
  ["class A {", "void f() {}}"],
];
const IN_METHOD: Frame[] = [
  ["class A { void f() {", ";}}"],
  ["class A { void f() { switch (a) {", "}}}"],
  ["class A { void f() { f(", ");}}"],
  ["enum A {", "}"],
];
const SCRIPT: Frame[] = [
  ["a = {", "}"],
  ["a = [", "]"],
  ["class A {", "}"],
  ["class A {", "{}}"],
  ["", "{}"],
  ["", "class A {}"],
  ["switch (a) {", "}"],
];
const TYPED: Frame[] = [...SCRIPT, ["interface A {", "}"], ["type A =", ""]];

const FRAMES: Readonly<Record<Language, readonly Frame[]>> = {
  python: [
    ["f(", ")"],
    ["{", "}"],
    ["", "def f(): pass"],
    ["if a: pass", ""],
    ["try: pass", ""],
  ],
  javascript: SCRIPT,
  typescript: TYPED,
  tsx: TYPED,
  csharp: [...IN_CLASS, ...IN_METHOD, ["var a = new A {", "};"], ["var a =", ";"]],
  java: [...IN_CLASS, ...IN_METHOD],
  go: [
    ["func f() {", "}"],
    ["type A struct {", "}"],
    ["type A interface {", "}"],
    ["var a = A{", "}"],
    ["func f() { switch {", "}}"],
  ],
  rust: [
    ["fn f() {", "}"],
    ["", ";"],
    ["struct A {", "}"],
    ["enum A {", "}"],
    ["fn f() { match a {", "}}"],
  ],
};

const PYTHON_SIGNATURE = /^(?:async def|def|class) [^]*[^:]$/;

export async function codeProblem(language: Language, body: string): Promise<string | undefined> {
  const line = await firstErrorLine(language, body);
  if (line === undefined || (await isExcerpt(language, body))) return undefined;
  // Examples often set imports, members and statements side by side, which no one frame holds.
  const parts = body.split(/\n\n(?=[^\s{}])/);
  if (parts.length > 1 && (await areExcerpts(language, parts))) return undefined;
  return `This ${language} example has a syntax error, near its line ${line}. Correct it, or mark what is left out with \`...\`.`;
}

async function areExcerpts(language: Language, parts: readonly string[]): Promise<boolean> {
  for (const part of parts) {
    if ((await firstErrorLine(language, part)) !== undefined && !(await isExcerpt(language, part)))
      return false;
  }
  return true;
}

async function isExcerpt(language: Language, body: string): Promise<boolean> {
  const code = body.trim();
  const readings = FRAMES[language].map(([before, after]) => `${before}\n${code}\n${after}`);
  if (language === "python")
    readings.push(PYTHON_SIGNATURE.test(code) ? `${code}: pass` : `def ${code}: pass`);
  if (language === "typescript" || language === "tsx") readings.push(`declare function ${code}`);
  for (const reading of readings) {
    if ((await firstErrorLine(language, reading)) === undefined) return true;
  }
  return false;
}

/** Text that is too much work to parse gets the benefit of the doubt. */
function firstErrorLine(language: Language, text: string): Promise<number | undefined> {
  return withTree(language, `${text}\n`, (root) => errorsIn(root).at(-1)?.firstLine);
}
