import { once } from "node:events";
import { parentPort } from "node:worker_threads";
import { Probot } from "probot";
import { PlainOctokit } from "../github/probot-octokit.ts";
import { readOperator } from "../jobs/operator.ts";
import { openBackend } from "../queue/open.ts";
import { readCredentials } from "./credentials.ts";
import { createLog } from "./log.ts";
import { readServerOptions } from "./options.ts";
import { createWorker } from "./worker.ts";

// The thread that `serveThreaded` starts. It works through jobs until it gets a message.

if (!parentPort) throw new Error("This file runs only as a thread.");
const operator = readOperator(process.env);
const options = readServerOptions(process.env);
const log = await createLog(process.env, operator.secrets);
const probot = new Probot({ ...readCredentials(process.env), Octokit: PlainOctokit, log });
await probot.ready();
const backend = await openBackend({ ...options, log });
backend.queue.work(createWorker({ ...backend, probot, operator, options }), options.workers);
await once(parentPort, "message");
await backend.close();
