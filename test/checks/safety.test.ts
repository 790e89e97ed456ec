import { expect, it } from "vitest";
import { safetyFindings, textSafetyFindings } from "../../src/checks/safety/safety.ts";
import { memorySnapshot } from "../../src/files/memory.ts";
import { loadSite } from "../../src/site/load.ts";

const files = { "mkdocs.yml": "site_name: A\nplugins: [macros]", "docs/a.md": "A\n", "docs/b.md": "B\n" };
const site = await loadSite(memorySnapshot(files), { ignore: ["b.md"] });
const TOKEN = `ghp_${"aB3d".repeat(9)}`;
const KNOWN = "correct horse/battery";

const findings = (text: string, original = "A\n") =>
  safetyFindings(site, { path: "docs/a.md", original, text }, [KNOWN]);

it.each([
  ["secret", `\`\`\`\n${TOKEN}\n\`\`\``],
  ["secret", `\`${encodeURIComponent(KNOWN)}\``],
  ["html", "<SCRIPT\nsrc=a.js></script>"],
  ["html", "Text <iframe src=a></iframe>"],
  ["html", "<div>\n`<script>a()</script>`\n</div>"],
  ["html", "---\ntitle: <script>a()</script>\n---"],
  ["html", "```\n<style>a{}</style>"],
  ["handler", '<div title="a>"\n  onclick="a()"></div>'],
  ["handler", 'A <img title="`" onerror="a()" alt="`">'],
  ["handler", '[a](b.md){onclick="a()"}'],
  ["address", "[a](JavaScript:a())"],
  ["address", "[a][b]\n\n[b]: &#x6a;avascript&colon;a()"],
  ["address", '<a href=" java&#9;script:a()">a</a>'],
  ["address", "![a](data:image/svg+xml,a)"],
  ["address", '[a](b.md){href="javascript:a()"}'],
  ["template", "`{{ config.extra }}`"],
])("finds %s in %j", (check, text) => {
  expect(findings(text).map((finding) => finding.check)).toEqual([`safety-${check}`]);
});

it.each([
  '```html\n<script>a()</script>\n<a onclick="a()" href="javascript:a()">\n```',
  "Use `<script>` or `[a](javascript:a())`.",
  "Sample data: one. In JavaScript: two. Set online=true and <form-id>.",
  '<img src="a.png" alt="data: a chart">',
  "{% raw %}{{ a }}{% endraw %}",
])("passes %j", (text) => {
  expect(findings(text)).toEqual([]);
});

it("excuses a script that was there, unless it is changed or taken out of its fence", () => {
  const script = "<script>\na('<link>');\nb();\n</script>\n";
  expect(findings(`New.\n\n${script}`, script)).toEqual([]);
  expect(findings(script.replace("b()", "c()"), script)).toMatchObject([{ check: "safety-html", line: 1 }]);
  expect(findings(script, `\`\`\`\n${script}\`\`\`\n`)).toMatchObject([{ check: "safety-html" }]);
});

it("never repeats a secret", () => {
  const found = findings(`${TOKEN}\n${KNOWN}\n`);
  expect(found.map(({ line }) => line)).toEqual([1, 2]);
  expect(JSON.stringify(found)).not.toMatch(/ghp_|horse/);
});

it.each([
  ["mkdocs.yml", "A"],
  ["docs/b.md", "B"],
  ["docs/../a.md", undefined],
  ["docs/a.md", undefined],
])("refuses to write %s", (path, original) => {
  expect(safetyFindings(site, { path, original, text: "C" }, [])).toMatchObject([{ check: "safety-path" }]);
});

it("checks a title, where backticks hide nothing", () => {
  expect(textSafetyFindings("mkdocs.yml", "`<script>`", [])).toMatchObject([{ check: "safety-html" }]);
  expect(textSafetyFindings("mkdocs.yml", "Forms & data: a guide", [])).toEqual([]);
});
