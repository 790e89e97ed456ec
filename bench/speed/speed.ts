import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { loadavg, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { z } from "zod";
import { Failure } from "../../src/failure.ts";
import { commitSnapshot } from "../../src/git/commit-snapshot.ts";
import { resolve } from "../../src/git/range.ts";
import { LIMITS } from "../../src/limits.ts";
import { findClone } from "../pages/cases.ts";

const SOURCE = { repo: "beamable/BeamableProduct", commit: "a3d63ad9c" };
const DOCS = { repo: "beamable/docs", commit: "03e5ca9ce" };
const RUNS = 3;

const CLI = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));
const PROBE = fileURLToPath(new URL("probe.ts", import.meta.url));
const REPORT_USAGE =
  "data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.resourceUsage())))";

const usageSchema = z.object({ maxRSS: z.number(), userCPUTime: z.number(), systemCPUTime: z.number() });
const probeSchema = z.object({ cold: z.number(), warm: z.array(z.number()) });
const run = promisify(execFile);

type Figures = Readonly<Record<string, number>>;

export async function benchSpeed(options: {
  readonly repos: string;
  readonly json?: boolean;
}): Promise<void> {
  if (!existsSync(CLI)) throw new Failure("This measures the built command. Run `npm run build` first.");
  const source = findClone(options.repos, SOURCE.repo);
  const folder = await mkdtemp(join(tmpdir(), "docnerd-speed-"));
  try {
    await exportSite(findClone(options.repos, DOCS.repo), folder);
    const figures = {
      ...(await timeAnalyze(source, folder)),
      ...(await timeRanking(source, folder)),
      loadAverage: loadavg()[0] ?? 0,
    };
    const report = Object.fromEntries(
      Object.entries(figures).map(([name, n]) => [name, Number(n.toFixed(2))]),
    );
    if (options.json) console.log(JSON.stringify(report, null, 2));
    else console.table(report);
  } finally {
    await rm(folder, { recursive: true });
  }
}

/** Files other than text are left empty: `analyze` only lists them, and a partial clone may lack them. */
async function exportSite(clone: string, folder: string): Promise<void> {
  const snapshot = commitSnapshot(clone, await resolve(clone, DOCS.commit));
  const paths = (await snapshot.list("", "deep")).map(({ path }) => path);
  const texts = await snapshot.read(
    paths.filter((path) => /\.(md|ya?ml)$/.test(path)),
    LIMITS.pageBytes,
  );
  for (const path of paths) {
    await mkdir(dirname(join(folder, path)), { recursive: true });
    await writeFile(join(folder, path), texts.get(path) ?? "");
  }
}

async function timeAnalyze(source: string, docs: string): Promise<Figures> {
  const range = ["--source", source, "--base", `${SOURCE.commit}^`, "--head", SOURCE.commit];
  const args = ["--import", REPORT_USAGE, CLI, "analyze", ...range, "--docs", docs, "--json"];
  const runs = await repeat(async () => {
    const start = performance.now();
    const { stderr } = await run(process.execPath, args);
    const usage = usageSchema.parse(JSON.parse(stderr.trim().split("\n").at(-1) ?? ""));
    return { ...usage, milliseconds: performance.now() - start };
  });
  return {
    analyzeSeconds: median(runs.map(({ milliseconds }) => milliseconds)) / 1e3,
    analyzeCpuSeconds: median(runs.map((one) => one.userCPUTime + one.systemCPUTime)) / 1e6,
    analyzeMegabytes: median(runs.map(({ maxRSS }) => maxRSS)) / 1024,
  };
}

async function timeRanking(source: string, docs: string): Promise<Figures> {
  const probe = async (copies: number): Promise<z.output<typeof probeSchema>> => {
    const args = ["--import", import.meta.resolve("tsx"), PROBE, source, SOURCE.commit, docs, String(copies)];
    return probeSchema.parse(JSON.parse((await run(process.execPath, args)).stdout));
  };
  const runs = await repeat(() => probe(1));
  const coldMs = median(runs.map(({ cold }) => cold));
  const warmMs = median(runs.flatMap(({ warm }) => warm));
  const tenfoldMs = (await probe(10)).cold;
  return { coldMs, warmMs, warmShare: warmMs / coldMs, tenfoldMs, tenfoldRatio: tenfoldMs / coldMs };
}

/** One at a time, so that the runs do not compete. */
async function repeat<Result>(task: () => Promise<Result>): Promise<Result[]> {
  const results: Result[] = [];
  while (results.length < RUNS) results.push(await task());
  return results;
}

function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)] ?? 0;
}
