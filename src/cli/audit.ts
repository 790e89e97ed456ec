import { readServerOptions } from "../app/options.ts";
import { Failure } from "../failure.ts";
import type { Verification } from "../store/audit.ts";
import { verifyStore } from "../store/audit/verify-store.ts";
import { serverEnvironment } from "./environment.ts";
import { EXIT, print, printJson, type Exit } from "./terminal.ts";

interface Options {
  readonly known?: string;
  readonly json?: boolean;
}

export async function verifyCommand({ known, json }: Options): Promise<Exit> {
  // A mistyped hash must not pass for a log that was tampered with.
  if (known !== undefined && !/^[\da-f]{64}$/i.test(known))
    throw new Failure("--known is not a hash. Give the 64 hexadecimal digits that an earlier check printed.");
  const env = serverEnvironment();
  const verification = await verifyStore({ ...readServerOptions(env), log: console }, known);
  if (json) printJson(verification);
  else print(inWords(verification));
  return verification.kind === "intact" ? EXIT.fine : EXIT.findings;
}

function inWords(verification: Verification): string {
  if (verification.kind === "broken")
    return `The audit log is broken at entry ${verification.seq}. ${verification.why}`;
  const { entries, head } = verification;
  const count = `The audit log is intact: ${entries} ${entries === 1 ? "entry" : "entries"}.`;
  return head === undefined ? count : `${count}\nHead: ${head}`;
}
