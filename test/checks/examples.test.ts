import { expect, it } from "vitest";
import { editExampleFindings, pageExampleFindings } from "../../src/checks/examples/examples.ts";

const path = "docs/a.md";
const fence = (language: string, body: string) => `\`\`\`${language}\n${body}\n\`\`\`\n`;

it.each([
  ["json", '{"a": 1 "b": 2}'],
  ["json", '{"a": "https://a.example",}'],
  ["yaml", "a:\n  b: 1\n c: 2"],
  ["toml", "[a]\nb = c"],
  ["python", "print('a'"],
  ["python", "def f()\n    return 1"],
  ["ts", "const a = { b: 1 c: 2 };"],
  ["csharp", "void F() {\n  G(1;\n}"],
  ["go", "func f() {\n  g(\n}"],
])("faults %s: %j", async (language, body) => {
  expect(await pageExampleFindings({ path, text: fence(language, body) })).toMatchObject([
    { check: "example", line: 1 },
  ]);
});

it.each([
  ["json", '"a": 1,'],
  ["json", '{"a": 1, ...}'],
  ["json", '{"a": <count>}'],
  ["json", '{\n  // why\n  "a": 1\n}'],
  ["json", '{"a": 1}\n{"a": 2}'],
  ["json", "$ cat a.json\n{}"],
  ["yaml", "a: !ENV B\n---\na: *shared"],
  ["yaml", "a: {{ b }}: c"],
  ["toml", "a = 1\na = 2"],
  ["toml", '--8<-- "a.toml"'],
  ["python", ">>> f(\n1"],
  ["python", "def f(a: int) -> str"],
  ["ts", "get(key: string): Promise<string>"],
  ["csharp", "public Task<int> Count(string name)"],
  ["rust", "let a = 1;"],
  ["text", "{"],
])("passes %s: %j", async (language, body) => {
  expect(await pageExampleFindings({ path, text: fence(language, body) })).toEqual([]);
});

it("blames an edit only for the examples that it breaks", async () => {
  const original = fence("json", "{a: 1}");
  expect(await editExampleFindings({ path, original, text: fence("json", "{a: 2}") })).toEqual([]);
  const text = `${original}\n${fence("json", "{b: 1}")}`;
  expect(await editExampleFindings({ path, original, text })).toMatchObject([{ line: 5 }]);
});
