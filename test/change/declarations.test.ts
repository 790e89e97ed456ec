import { describe, expect, it } from "vitest";
import { languageNamed, languageOf, withTree } from "../../src/change/syntax/parse.ts";
import { changeOf } from "../support/change.ts";

type Files = Record<string, string>;

async function factsOf(before: Files, after: Files) {
  const { facts } = await changeOf(before, after);
  return facts
    .map(({ subject, event, owner, name, before, after, uncertain, survives }) => {
      const values = event !== "added" && (before ?? after) ? `${before ?? ""} > ${after ?? ""}`.trim() : "";
      const words = [subject, event, owner ? `${owner}.${name}` : name, values];
      return [...words, uncertain && "uncertain", survives && "survives"].filter(Boolean).join(" ");
    })
    .sort();
}

const edit = (path: string, text: string, from: string, to: string) =>
  factsOf({ [path]: text }, { [path]: text.replace(from, to) });

describe("visibility", () => {
  it.each([
    [
      "a.ts",
      "export function open() {}\nfunction hidden() {}\n/** @internal */\nexport const x = 1;",
      "function added open",
    ],
    ["a.ts", "const inner = () => 1;\nexport { inner as open };", "function added open"],
    ["a.js", "function open() {}\nfunction hidden() {}\nmodule.exports = { open };", "function added open"],
    ["a.js", "exports.open = (a) => a;", "function added open"],
    ["a.py", "def open(): pass\ndef _hidden(): pass\nlog = make()\n", "function added open"],
    ["a.py", "__all__ = ['open']\ndef open(): pass\ndef hidden(): pass\n", "function added open"],
    ["a.go", "package a\nfunc Open() {}\nfunc hidden() {}\nfunc (h *pool) Get() {}\n", "function added Open"],
    [
      "a.rs",
      "pub fn open() {}\npub(crate) fn hidden() {}\nstruct P;\nimpl P { pub fn get() {} }",
      "function added open",
    ],
    ["A.cs", "namespace N { public class A { public int X; } class B { public int Y; } }", "type added A"],
    ["A.java", "public class A { public int x; } class B { public int y; }", "type added A"],
  ])("%s: %s", async (path, text, fact) => {
    expect(await factsOf({}, { [path]: text })).toEqual([fact]);
  });

  it("takes no facts from tests", async () => {
    expect(await factsOf({}, { "tests/a.py": "def open(): pass\n" })).toEqual([]);
  });
});

describe("signatures", () => {
  it.each([
    ["a.py", "class C:\n  def connect(self, host, port=80): pass\n", "host, port=80"],
    ["a.js", "export class C { connect(host, port = 80) {} }", "host, port = 80"],
    ["a.ts", "export class C { connect(port: number = 80) {} }", "port: number = 80"],
    [
      "a.cs",
      "public class C { public void connect(int port = 80, params int[] r) {} }",
      "int port = 80, params int[] r",
    ],
  ])("finds a new default in %s", async (path, text, list) => {
    expect(await edit(path, text, "80", "443")).toEqual([
      `method signature-changed C.connect connect(${list}) > connect(${list.replace("80", "443")})`,
      "parameter default-changed C.connect.port 80 > 443",
    ]);
  });

  it.each([
    ["a.go", "package a\nfunc (c *C) Get(host string) {}\n"],
    ["a.rs", "impl C { pub fn Get(&self, host: &str) {} }"],
    ["C.java", "public interface C { void Get(String host); }"],
    ["a.ts", "export class C { Get({ host, port = 1 }: Options) {} }"],
  ])("finds a renamed parameter in %s", async (path, text) => {
    expect(await edit(path, text, "host", "address")).toContain("parameter renamed C.Get.address host >");
  });

  it("doubts a switch that takes another's place", async () => {
    const facts = await edit("a.py", "def get(verify=False): pass\n", "verify", "insecure");
    expect(facts).toContain("parameter renamed get.insecure verify > uncertain");
  });

  it("tells overloads apart", async () => {
    const [a, b] = ["public void Get(int id) {}\n", "public void Get(string name) {}\n"];
    const text = `public class C {\n${a}${b}}`;
    expect(await edit("a.cs", text, a + b, b + a)).toEqual([]);
    expect(await edit("a.cs", text, a, "")).toEqual(["method removed C.Get Get(int id) > survives"]);
  });

  it("finds return types and literal values", async () => {
    expect(await edit("a.rs", "pub fn f() -> u8 { 1 }", "u8", "u16")).toEqual([
      "function type-changed f u8 > u16",
    ]);
    expect(await edit("a.py", "LIMIT = 5\n", "5", "6")).toEqual(["constant default-changed LIMIT 5 > 6"]);
  });
});

describe("moves and renames", () => {
  const connect = "def connect(host, port=80):\n    return Socket(host, port).open(retries=3)\n";

  it("sees no change in a move or a new layout", async () => {
    const wrapped = connect.replace("(host, port=80)", "(\n    host,  # where\n    port = 80,\n)");
    expect(await factsOf({ "a.py": connect }, { "a.py": "", "b.py": wrapped })).toEqual([]);
  });

  it("sees no change in a lifetime, or in one declaration less of the same name", async () => {
    expect(await edit("a.rs", "pub fn f(a: &'a T) -> R<'a> {}", "&'a T) -> R<'a>", "&T) -> R<'_>")).toEqual(
      [],
    );
    const twice = "if OLD:\n  LIMIT = 1\nelse:\n  LIMIT = 2\n";
    expect(await edit("a.py", twice, twice, "LIMIT = 2\n")).toEqual([]);
  });

  it("finds a rename, and an alias that keeps the old name", async () => {
    const dial = connect.replace("connect", "dial");
    expect(await edit("a.py", connect, connect, dial)).toEqual(["function renamed dial connect >"]);
    expect(await edit("a.py", connect, connect, `${dial}connect = dial\n`)).toEqual([
      "function renamed dial connect > survives",
    ]);
  });

  it("reports a renamed type once", async () => {
    const text =
      "public class Pool { public Pool(int size) {} public Pool Copy(Pool from) { return from; } }";
    expect(await factsOf({ "a.cs": text }, { "a.cs": text.replaceAll("Pool", "Bag") })).toEqual([
      "type renamed Bag Pool >",
    ]);
  });

  it("does not take a replacement for a rename", async () => {
    expect(await edit("a.ts", "export enum E { Red, Green }", "Red", "Blue")).toEqual([
      "field added E.Blue",
      "field removed E.Red",
    ]);
    expect(await edit("a.py", connect, connect, "def version():\n    return 1\n")).toEqual([
      "function added version",
      "function removed connect",
    ]);
  });

  it("claims no removal from a file that no longer parses", async () => {
    expect((await edit("a.py", connect, "def connect(", "def connect((")).join()).not.toContain("function");
  });
});

it.each([
  ["a.ts", "@export function Old() {}", "/** @deprecated Use {@link Fresh}. */\n"],
  ["a.py", "@def Old(): pass\n", '@deprecated("Use `Fresh` instead")\n'],
  ["a.go", "package a\n\n@func Old() {}\n", "// Deprecated: use Fresh instead.\n"],
  ["a.rs", "@pub fn Old() {}", '#[deprecated(note = "use `Fresh`")]\n'],
  ["a.cs", "@public class Old {}", '[Obsolete("Use Fresh.")]\n'],
  ["a.java", "@public class Old {}", "/** @deprecated replaced by {@link Fresh} */\n@Deprecated\n"],
])("finds a deprecation and its replacement in %s", async (path, text, mark) => {
  const facts = await factsOf({ [path]: text.replace("@", "") }, { [path]: text.replace("@", mark) });
  expect(facts).toEqual([expect.stringMatching(/ deprecated Old > Fresh$/)]);
});

it("encloses a change in its innermost declaration, public or not", async () => {
  const text = "class C:\n  def a(self):\n    pass\n  def _b(self):\n    return 1\n";
  const { enclosures } = await changeOf({ "a.py": text }, { "a.py": text.replace("1", "2") });
  expect(enclosures).toEqual([{ file: "a.py", firstLine: 4, lastLine: 5 }]);
});

describe("parsing", () => {
  it("knows languages by path and by fence", () => {
    expect(["a.d.ts", "A.CS", "a.rb"].map(languageOf)).toEqual(["typescript", "csharp", undefined]);
    expect(["C#", "py", "text"].map(languageNamed)).toEqual(["csharp", "python", undefined]);
  });

  it("loads several grammars at once", async () => {
    const roots = (["tsx", "go"] as const).map((language) => withTree(language, "", ({ type }) => type));
    expect(await Promise.all(roots)).toEqual(["program", "source_file"]);
  });
});

it("gives up on text that is far from any source, and parses the next afresh", async () => {
  expect(await withTree("csharp", "(a)".repeat(4000), () => "parsed")).toBeUndefined();
  const dense = "class A{int M(int a=1){return F<T>(a,b[0])+(c)*d;}}\n".repeat(500);
  expect(await withTree("csharp", dense, ({ hasError }) => hasError)).toBe(false);
});

it("claims no certain rename when a name is handed on to another declaration", async () => {
  const declare = (name, call) =>
    `export function ${name}(items, options) {\n  const results = items.map((item) => ${call}(item, options));\n  log(results.length, options.name);\n  return results.filter(Boolean).slice(0, options.limit);\n}\n`;
  const facts = await factsOf(
    { "a.ts": declare("runAsync", "later") + declare("run", "now") },
    { "a.ts": declare("runSync", "now") + declare("run", "later") },
  );
  expect(facts.filter((fact) => fact.includes("renamed"))).toEqual([expect.stringContaining("uncertain")]);
});
