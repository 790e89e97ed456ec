import { Refusal, type Answer } from "./answer.ts";

export interface Route<Call> {
  readonly method: "GET" | "POST";
  /** Its groups become the arguments after `call`. */
  readonly path: RegExp;
  readonly answer: (call: Call, ...groups: string[]) => Answer | Promise<Answer>;
}

export async function dispatch<Call>(
  routes: readonly Route<Call>[],
  method: string | undefined,
  path: string,
  call: Call,
): Promise<Answer> {
  const route = routes.find((known) => known.path.test(path));
  if (!route) throw new Refusal(404, "There is nothing at this address.");
  const allowed = route.method === "GET" ? ["GET", "HEAD"] : ["POST"];
  if (!allowed.includes(method ?? ""))
    throw new Refusal(405, `This address takes ${route.method}.`, { allow: allowed.join(", ") });
  return route.answer(call, ...(route.path.exec(path)?.slice(1) ?? []));
}
