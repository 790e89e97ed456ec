import { LIMITS } from "../limits.ts";
import { readBranches } from "./branches.ts";
import { readCorrections } from "./corrections.ts";
import { readGuidance, type Stretch } from "./guidance.ts";
import { liveTextOf } from "./live-text.ts";
import {
  ANY_CALL,
  ANY_URGENT_CALL,
  DEFAULT_TRIGGER_PHRASE,
  callsIn,
  isWholeSentence,
  triggerFor,
  type Call,
} from "./phrase.ts";
import type { LiveText } from "./transcript.ts";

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

/** A longer comment is not parsed while a webhook waits. */
const MAX_QUICK_LENGTH = 4096;

/** False only for a comment that holds no command under any phrase that the App allows. */
export function mayBeCommand(body: string): boolean {
  return ANY_CALL.test(body);
}

/** False only for a comment that cannot say `status`, `cancel` or `help` under any call word. */
export function mayBeUrgent(body: string): boolean {
  return (
    mayBeCommand(body) && (body.length > MAX_QUICK_LENGTH || ANY_URGENT_CALL.test(liveTextOf(body).prose))
  );
}

/** What a comment asks for. A number in place of options is ignored, so `bodies.map(parseCommand)` works. */
export function parseCommand(body: string, options?: CommandOptions | number): Command {
  const phrase = typeof options === "object" ? options.triggerPhrase : undefined;
  const trigger = triggerFor(phrase ?? DEFAULT_TRIGGER_PHRASE);
  if (body.search(trigger.call) < 0) return { kind: "ignore" };
  const live = liveTextOf(body);
  return (
    firstCommand(live, callsIn(live.prose, trigger)) ?? {
      kind: live.prose.search(trigger.call) >= 0 ? "help" : "ignore",
    }
  );
}

export function startsRun({ kind }: Command): boolean {
  return kind === "doc" || kind === "preview" || kind === "revise" || kind === "correct";
}

/** The first command decides, so that the words of an instruction start nothing. */
function firstCommand(live: LiveText, calls: readonly Call[]): Command | undefined {
  let readTo = 0;
  for (const [index, call] of calls.entries()) {
    const { verb, start, end } = call;
    if (start < readTo) continue;
    if (verb === "revise") return revision(live, end);
    if (verb === "correct") return correction(live, start);
    if (verb === "doc" || verb === "preview") {
      const list = readBranches(live.text, end);
      if (list.branches.length > 0) return request(verb, live, calls.slice(index));
      readTo = list.end;
    } else if (isWholeSentence(live.prose, call)) return { kind: verb };
  }
  return undefined;
}

/** Repeats of the command add their branches. What lies between and after them is guidance. */
function request(kind: "doc" | "preview", live: LiveText, calls: readonly Call[]): Command {
  const found = new Set<string>();
  const between: Stretch[] = [];
  let readTo = 0;
  let commandEnd = 0;
  for (const { verb, start, end } of calls) {
    if (verb !== kind || start < readTo) continue;
    const list = readBranches(live.text, end);
    readTo = list.end;
    if (list.branches.length === 0) continue;
    if (found.size > 0) between.push({ start: commandEnd, end: start });
    for (const branch of list.branches) found.add(branch);
    commandEnd = list.end;
  }
  if (found.size > LIMITS.branchesPerComment) return { kind: "too-many-branches", count: found.size };
  const guidance = readGuidance(live, [...between, { start: commandEnd, end: live.text.length }]);
  return { kind, branches: [...found], ...(guidance !== undefined && { guidance }) };
}

function revision(live: LiveText, start: number): Command {
  const instruction = readGuidance(live, [{ start, end: live.text.length }]);
  return instruction === undefined ? { kind: "help" } : { kind: "revise", instruction };
}

function correction(live: LiveText, start: number): Command {
  const { wrong, missed } = readCorrections(live, start);
  return wrong.length + missed.length === 0 ? { kind: "help" } : { kind: "correct", wrong, missed };
}
