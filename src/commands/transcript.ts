/** What a comment's author says, as opposed to quotes or hides. Outside code, spaces are single and plain. */
export interface LiveText {
  /** Without markup, but with code, because a branch may be written in it. */
  readonly text: string;
  /** The same, position for position, with code blanked. */
  readonly prose: string;
  /** A stretch of the text with its markup put back, so that `__init__` and `List<T>` survive. */
  written(start: number, end: number): string;
}

interface Markup {
  readonly text: string;
  readonly closes: boolean;
}

const INVISIBLE = /[\u200b\u200e\u200f]/g;

/** Collects a comment's live text from start to end. */
export class Transcript implements LiveText {
  text = "";
  prose = "";
  readonly #markup = new Map<number, Markup[]>();
  #endsInSpace = false;

  say(words: string): void {
    const plain = words.replace(INVISIBLE, "").replace(/[^\S\n]+/g, " ");
    const added = this.#endsInSpace ? plain.replace(/^ /, "") : plain;
    this.#add(added, added);
  }

  show(code: string): void {
    const added = code.replace(INVISIBLE, "");
    this.#add(added, "`".repeat(added.length));
  }

  mark(text: string, closes = false): void {
    const here = this.#markup.get(this.text.length) ?? [];
    here.push({ text, closes });
    this.#markup.set(this.text.length, here);
  }

  written(start: number, end: number): string {
    let result = "";
    for (let at = start; at <= end; at++) {
      // Markup at an edge belongs to the words that it encloses.
      for (const { text, closes } of this.#markup.get(at) ?? []) {
        if (at !== (closes ? start : end)) result += text;
      }
      if (at < end) result += this.text.charAt(at);
    }
    return result;
  }

  #add(text: string, prose: string): void {
    this.text += text;
    this.prose += prose;
    if (text !== "") this.#endsInSpace = text.endsWith(" ");
  }
}
