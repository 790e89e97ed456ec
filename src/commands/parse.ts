import { LIMITS } from "../limits.ts";
import { readBranches } from "./branches.ts";
import { liveTextOf, type LiveText } from "./live-text.ts";
import { ANY_CALL, DEFAULT_TRIGGER_PHRASE, triggerFor, type Trigger } from "./phrase.ts";

export type Command =
  | { readonly kind: "doc" | "preview"; readonly branches: string[]; readonly guidance?: string }
  | { readonly kind: "revise"; readonly instruction: string }
  | { readonly kind: "correct"; readonly wrong: string[]; readonly missed: string[] }
  | { readonly kind: "status" }
  | { readonly kind: "cancel" }
  | { readonly kind: "help" }
  | { readonly kind: "ignore" }
  | { readonly kind: "too-many-branches"; readonly count: number };

export interface CommandOptions {
  /** Replaces `@docNerd, doc for` and its variants. */
  readonly triggerPhrase?: string;
}

/** False only for a comment that holds no command under any phrase that the App allows. */
export function mayBeCommand(body: string): boolean {
  return ANY_CALL.test(body);
}

/** False only for a comment that cannot ask for status, cancel or help, under any call word. */
export function mayBeUrgent(body: string): boolean {
  return mayBeCommand(body) && /status|cancel|help/i.test(body);
}

/** What a comment asks for. A number in place of options is ignored, so `bodies.map(parseCommand)` works. */
export function parseCommand(body: string, options?: CommandOptions | number): Command {
  const phrase = typeof options === "object" ? options.triggerPhrase : undefined;
  const trigger = triggerFor(phrase ?? DEFAULT_TRIGGER_PHRASE);
  if (body.search(trigger.call) < 0) return { kind: "ignore" };
  const live = liveTextOf(body);
  const branches = requestedBranches(live, trigger);
  if (branches.length > LIMITS.branchesPerComment)
    return { kind: "too-many-branches", count: branches.length };
  if (branches.length > 0) return { kind: "doc", branches };
  return { kind: live.prose.search(trigger.call) >= 0 ? "help" : "ignore" };
}

function requestedBranches({ text, prose }: LiveText, trigger: Trigger): string[] {
  const found = new Set<string>();
  let readTo = 0;
  for (const match of prose.matchAll(trigger.doc)) {
    if (match.index < readTo) continue;
    const { branches, end } = readBranches(text, match.index + match[0].length);
    for (const branch of branches) found.add(branch);
    readTo = end;
  }
  return [...found];
}
