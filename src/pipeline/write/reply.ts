import type { Reading } from "../caller.ts";

export interface WriterReply {
  readonly why: string;
  readonly documents: readonly number[];
  readonly already: readonly number[];
  readonly deletes?: string;
  readonly question?: string;
  /** A new page is one replacement of nothing by its text. */
  readonly replacements: readonly { readonly find: string; readonly replace: string }[];
  /** The writer takes back all of its earlier work on the page. */
  readonly withdraws: boolean;
}

const BLOCK = /<(edit|new_page)>([\s\S]*?)<\/\1>/g;
const EDIT = /^\s*<find>([\s\S]*?)<\/find>\s*<replace>([\s\S]*)<\/replace>\s*$/;
const STRAY_TAG = /<\/?(edit|find|replace|new_page)>/;
const TAG_ON_ITS_OWN_LINE = /^<\/?(edit|find|replace|new_page)>$/m;

const MALFORMED = {
  problem:
    "An edit is malformed. Each is <edit><find>…</find><replace>…</replace></edit>, with every tag closed.",
};

/** Page text travels between plain tags: inside JSON strings, models mangle quotes and backslashes. */
export function readWriterReply(text: string): Reading<WriterReply> {
  const reply = text.replaceAll("\r\n", "\n");
  const replacements = [];
  for (const [, kind, body = ""] of reply.matchAll(BLOCK)) {
    const [, find, replace] = kind === "edit" ? (EDIT.exec(body) ?? []) : [body, "", body];
    if (find === undefined || replace === undefined) return MALFORMED;
    if (TAG_ON_ITS_OWN_LINE.test(find) || TAG_ON_ITS_OWN_LINE.test(replace)) return MALFORMED;
    replacements.push(
      kind === "edit"
        ? { find: unwrap(find), replace: unwrap(replace) }
        : { find, replace: `${replace.trim()}\n` },
    );
  }

  const notes = reply.replace(BLOCK, "");
  if (STRAY_TAG.test(notes)) return MALFORMED;
  const why = note(notes, "why");
  if (!why) return { problem: "The reply has no <why>…</why>." };
  const [documents, already] = [numbersIn(note(notes, "documents")), numbersIn(note(notes, "already"))];
  const [deletes, question] = [note(notes, "deletes"), note(notes, "question")];
  return {
    answer: {
      why,
      documents,
      already,
      deletes,
      question,
      replacements,
      withdraws: /<withdraw\s*\/?>/.test(notes),
    },
  };
}

/** The line break after an opening tag and the one before a closing tag belong to the tags. */
function unwrap(text: string): string {
  return text.replace(/^\n/, "").replace(/\n$/, "");
}

function note(notes: string, name: string): string | undefined {
  const text = new RegExp(`<${name}>([\\s\\S]*?)</${name}>`).exec(notes)?.[1]?.trim();
  return text === "" ? undefined : text;
}

function numbersIn(text = ""): number[] {
  return (text.match(/\d+/g) ?? []).map(Number);
}
