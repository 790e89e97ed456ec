import { narrativeReply, type Script, triageReply, writerReply } from "../../sandbox/script.ts";
import { scanLines } from "../../src/site/markdown/lines.ts";

const NARRATIVE_LENGTH = 2000;
const CITED_FILES = 3;
const CITED_LINES = 10;
const FILE = /^<file path=("(?:[^"\\]|\\.)*").*\n([^]*?)\n<\/file>$/gm;
/** They differ so that a second run still has something to add. */
const ADDED_LINES = ["You can now control this behaviour.", "The choice is yours to make."];

/** Picks `page`, or none, adds one line to it, and approves. All else comes from the prompts. */
export function oneLineScript(page: string | undefined): Partial<Script> {
  return {
    narrative({ prompt }) {
      const title = /^Title: (.*)/m.exec(prompt)?.[1] ?? "";
      const markdown = filled(`${title} changes what users can do.`, NARRATIVE_LENGTH);
      return narrativeReply([{ summary: title, sources: citationsIn(prompt) }], markdown);
    },
    triage: () => triageReply(page === undefined ? [] : [{ path: page }]),
    write({ prompt }) {
      const text = /^<page path=.*\n([^]*)\n<\/page>$/m.exec(prompt)?.[1] ?? "";
      const find = anchorIn(text);
      const added = ADDED_LINES.find((line) => !text.includes(line));
      const edits = find && added ? [{ find, replace: `${find}\n${added}` }] : [];
      return writerReply({ why: "The page lacked the change.", documents: [1], edits });
    },
  };
}

function filled(sentence: string, length: number): string {
  return `${"".padEnd(length - 1, `${sentence} `)}.`;
}

/** The first added lines of the most relevant files. */
function citationsIn(prompt: string): { file: string; firstLine: number; lastLine: number }[] {
  return [...prompt.matchAll(FILE)]
    .flatMap(([, path = "", rows = ""]) => {
      const firstLine = Number(/^\+(\d+) /m.exec(rows)?.[1]);
      const file = String(JSON.parse(path));
      return firstLine ? [{ file, firstLine, lastLine: firstLine + CITED_LINES - 1 }] : [];
    })
    .slice(0, CITED_FILES);
}

/** A line that occurs once: a sentence of prose, where the page has one. */
function anchorIn(page: string): string | undefined {
  const unique = scanLines(page).filter(
    ({ text, kind }) =>
      kind === "prose" && text.trim() !== "" && page.indexOf(text) === page.lastIndexOf(text),
  );
  return (unique.find(({ text }) => /^\p{L}.*\.\s*$/u.test(text)) ?? unique[0])?.text;
}
