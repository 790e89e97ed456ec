import { assignedName, type Call } from "../calls.ts";
import { listAt, literalOf, stringOf } from "../expressions.ts";
import type { Declared } from "../surface.ts";
import { BARE_NAME, commandOf, dashed, noticeIn } from "./details.ts";

export function goFlag(call: Call): Declared | undefined {
  const isBound = /Var(P|PF)?$/.test(call.name);
  const [name, ...rest] = call.positional.slice(isBound ? 1 : 0);
  const long = stringOf(name);
  if (!long || !BARE_NAME.test(long) || rest.length === 0) return undefined;
  const short = /[a-z]PF?$/.test(call.name) ? stringOf(rest.shift()) : undefined;
  const help = stringOf(rest.pop());
  return {
    subject: "flag",
    name: dashed(long),
    aliases: short ? [dashed(short)] : [],
    defaultValue: literalOf(rest[0]) ?? fallbackAfterVariable(rest[0]),
    help,
    deprecated: noticeIn(help),
    binding: isBound ? call.positional[0] : assignedName(call),
    owner: commandOf(call),
    line: call.line,
  };
}

/** The 8 of `intFromEnv("JOBS", 8)`. */
function fallbackAfterVariable(source = ""): string | undefined {
  const head = /^[\w.]*env[\w.]*\(/i.exec(source)?.[0];
  return head ? literalOf(listAt(source, head.length - 1).items[1]) : undefined;
}

/** Cobra says these things of a flag in a later statement. */
export function amend(flag: Declared, call: Call): Declared {
  const [name, notice] = call.positional.map((argument) => stringOf(argument));
  if (`--${name ?? ""}` !== flag.name || commandOf(call) !== flag.owner) return flag;
  return call.name === "MarkDeprecated" ? { ...flag, deprecated: notice ?? "" } : { ...flag, required: true };
}
