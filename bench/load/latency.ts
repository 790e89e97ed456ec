import { spawn } from "node:child_process";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { z } from "zod";
import { scriptedModel } from "../../sandbox/script.ts";
import { Failure } from "../../src/failure.ts";
import { oneLineScript } from "../cost/model.ts";
import { host } from "../cost/repositories.ts";
import { findClone } from "../pages/cases.ts";
import { percentile, trigger, withRig, type Figures, type LoadOptions } from "./rig.ts";

const BRANCH = "websdk/v1.0";
const PAGE = "docs/web/getting-started/getting-started.md";
/** As many as run at once by default, so that every one of them meets cold caches. */
const RUNS = 4;
const KNOCKER = ["--import", import.meta.resolve("tsx"), join(import.meta.dirname, "knocker.ts")];

type SetUp = "oneProcess" | "workerApart";

/** How long a trigger waits for its answer while runs parse and index a large site. */
export async function measureLatency(options: LoadOptions): Promise<Figures> {
  return { ...(await measureIn("oneProcess", options)), ...(await measureIn("workerApart", options)) };
}

function measureIn(setUp: SetUp, options: LoadOptions): Promise<Figures> {
  const { repos } = options;
  if (repos === undefined) throw new Failure("The latency part needs --repos, for its large site.");
  return withRig(options, { respond: scriptedModel(oneLineScript(PAGE)) }, async (rig) => {
    const { github, folder, start, run } = rig;
    const { source, openPull } = await host(github, {
      source: findClone(repos, "beamable/BeamableProduct"),
      commit: "a3d63ad9c",
      docs: findClone(repos, "beamable/docs"),
      docsCommit: "03e5ca9ce",
      branch: BRANCH,
    });
    const env = { TARGET_REPO_NAME: "docs", DOCNERD_DATA_DIR: join(folder, "shared") };
    const worker = await start(env);
    const app = setUp === "oneProcess" ? worker : await start({ ...env, DOCNERD_WORKERS: "0" });
    // A stranger's trigger is stored like any other, but starts no further run.
    const { payload } = source.comment(openPull(), { author: "stranger", body: trigger(BRANCH) });
    const knock = [app.webhookUrl, github.appEnv.WEBHOOK_SECRET, JSON.stringify(payload)];
    const waits = await whileKnocking(knock, () => run(app, { source, branch: BRANCH, openPull }, RUNS));
    return {
      [`${setUp}Deliveries`]: waits.length,
      [`${setUp}MedianMs`]: percentile(waits, 0.5),
      [`${setUp}P99Ms`]: percentile(waits, 0.99),
      [`${setUp}LongestMs`]: percentile(waits, 1),
    };
  });
}

async function whileKnocking(args: readonly string[], work: () => Promise<void>): Promise<number[]> {
  const knocker = spawn(process.execPath, [...KNOCKER, ...args], { stdio: ["pipe", "pipe", "inherit"] });
  const lines = createInterface(knocker.stdout)[Symbol.asyncIterator]();
  const nextLine = async (): Promise<string> => {
    const line = await lines.next();
    if (line.done) throw new Failure("A delivery failed, with the error above.");
    return line.value;
  };
  try {
    await nextLine();
    knocker.stdin.write("start\n");
    await work();
    knocker.stdin.end();
    return z.array(z.number()).parse(JSON.parse(await nextLine()));
  } finally {
    knocker.kill();
  }
}
