import { once } from "node:events";
import { Agent } from "node:http";
import { setTimeout } from "node:timers/promises";
import { newDelivery, send } from "./deliveries.ts";

// Delivers a comment at a steady pace until its input ends, and prints how long each answer took. It is a
// process of its own because the sandbox blocks on git, and that time is not the server's.

const INTERVAL_MS = 50;

const [url = "", secret = "", json = ""] = process.argv.slice(2);
const payload: unknown = JSON.parse(json);
// GitHub opens a connection for each delivery.
const agent = new Agent({ keepAlive: false });

async function knock(): Promise<number> {
  const delivery = newDelivery(payload, secret);
  const startedAt = performance.now();
  await send(url, delivery, agent);
  return performance.now() - startedAt;
}

console.log("ready");
await once(process.stdin, "data");
const answers: Promise<number>[] = [];
while (!process.stdin.readableEnded) {
  // Waiting for the answer would count a long stall as a single slow delivery.
  answers.push(knock());
  await setTimeout(INTERVAL_MS);
}
console.log(JSON.stringify(await Promise.all(answers)));
