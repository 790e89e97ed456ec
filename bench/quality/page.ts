interface PagePatch {
  readonly path: string;
  readonly patch: string;
}

export interface Comparison {
  readonly repo: string;
  readonly commit: string;
  readonly title: string;
  readonly ours: readonly PagePatch[];
  readonly authors: readonly PagePatch[];
  /** What docNerd would tell the reviewer. */
  readonly report: string;
}

const STYLE = `
  :root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
  body { margin: 2rem auto; max-width: 90rem; padding: 0 1rem; }
  section { border-top: 1px solid #8884; margin-top: 2rem; }
  .sides { display: grid; gap: 1rem; grid-template-columns: repeat(auto-fit, minmax(20rem, 1fr)); }
  pre { font-size: 13px; overflow-wrap: anywhere; white-space: pre-wrap; }
  ins, del, pre span { display: block; text-decoration: none; }
  ins { background: #2da44e30; }
  del { background: #cf222e30; }`;

export function comparisonPage(comparisons: readonly Comparison[]): string {
  const sections = comparisons.map(
    ({ repo, commit, title, ours, authors, report }) => `<section>
<h2>${escape(title)}</h2><p>${escape(repo)} at ${commit.slice(0, 9)}</p>
<div class="sides">${side("docNerd", ours)}${side("The authors", authors)}</div>
<details><summary>docNerd's report</summary><pre>${escape(report)}</pre></details></section>`,
  );
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>docNerd beside the authors</title>
<style>${STYLE}</style><h1>docNerd beside the authors</h1>\n${sections.join("\n")}</html>\n`;
}

function side(name: string, patches: readonly PagePatch[]): string {
  const pages = patches.map(
    ({ path, patch }) => `<h4>${escape(path)}</h4><pre>${patch.split("\n").map(row).join("")}</pre>`,
  );
  return `<div><h3>${name}</h3>${pages.join("") || "<p>No edit.</p>"}</div>`;
}

function row(line: string): string {
  const element = line.startsWith("+") ? "ins" : line.startsWith("-") ? "del" : "span";
  return `<${element}>${escape(line)}</${element}>`;
}

function escape(text: string): string {
  return text.replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);
}
