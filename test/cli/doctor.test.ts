import { generateKeyPairSync } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { pino } from "pino";
import { expect, onTestFinished, test } from "vitest";
import { startGitHub } from "../../sandbox/github/server.ts";
import { APP_EVENTS, APP_PERMISSIONS, REGISTRATION } from "../../sandbox/github/state.ts";
import { startMessages } from "../../sandbox/messages/server.ts";
import { examine } from "../../src/app/doctor/examine.ts";
import { serve } from "../../src/app/serve.ts";
import { openPostgres } from "../../src/store/postgres.ts";
import { openSqlite } from "../../src/store/sqlite.ts";
import { openStage } from "../e2e/stage.ts";
import { docnerd, scratch } from "../support/cli.ts";
import { usePostgres } from "../support/postgres.ts";

const SITE = { "mkdocs.yml": "site_name: Larder\n", "docs/index.md": "# Larder\n" };
const PING = { name: "ping", payload: { zen: "Keep it logically awesome. ✓" } };
const newDatabase = usePostgres();

/** A sound set-up, and a doctor that returns each result as one text, by the check's name. */
async function clinic({ yaml = "", files = {} } = {}) {
  const [github, messages] = await Promise.all([startGitHub(), startMessages({ respond: () => "" })]);
  onTestFinished(async () => void (await Promise.all([github.close(), messages.close()])));
  const source = github.createRepo("acme/app", { files: { ".github/docnerd.yml": yaml, ...files } });
  const docs = github.createRepo("acme/docs", { files: SITE });
  const base = {
    ...github.appEnv,
    ...messages.env,
    TARGET_REPO_NAME: "docs",
    DOCNERD_DATA_DIR: join(scratch(), "data"),
  };
  async function doctor(env = {}, scope: object = { repo: { owner: "acme", name: "app" } }) {
    const checks = await examine({ ...base, ...env }, scope);
    return Object.fromEntries(
      checks.map((check) => [
        check.name,
        `${check.status}: ${check.detail}${"repair" in check ? ` → ${check.repair}` : ""}`,
      ]),
    );
  }
  return { github, messages, source, docs, env: base, doctor };
}

const problemsIn = (report) => Object.keys(report).filter((name) => report[name].startsWith("problem"));
const dotEnv = (env) => ({
  ".env": Object.entries(env)
    .map(([name, value]) => `${name}="${value}"\n`)
    .join(""),
});
const loopback = ({ GHE_HOST, GHE_PROTOCOL, ANTHROPIC_BASE_URL }: NodeJS.ProcessEnv) => ({
  GHE_HOST,
  GHE_PROTOCOL,
  ANTHROPIC_BASE_URL,
});

test("passes a running server from its .env, writing nothing and printing no secret", async () => {
  const { github, messages, env, send } = await openStage();
  await send(PING);
  const { status, stdout } = await docnerd(["doctor"], { cwd: scratch(dotEnv(env)), env: loopback(env) });
  expect(stdout).toMatch(/ok +Last delivery +Sent .*WEBHOOK_SECRET matches/);
  expect(stdout).toMatch(
    /\nacme\/larder\n[^]*ok +Site +On .*mkdocs\.yml.*\n\nFound no problems and no warnings\.\n$/,
  );
  expect(stdout).not.toMatch(
    new RegExp(`skipped|PRIVATE KEY|${env.WEBHOOK_SECRET}|${env.ANTHROPIC_API_KEY}`),
  );
  expect(status).toBe(0);
  const writes = github.requests.filter(
    ({ method, path }) => method !== "GET" && !/(graphql|access_tokens)$/.test(path),
  );
  expect([writes, messages.calls]).toEqual([[], []]);
});

test("with no credentials, it exits 1 and asks nobody; bad usage exits 2", async () => {
  const { github, env } = await clinic();
  const blank = {
    APP_ID: "",
    PRIVATE_KEY: "",
    PRIVATE_KEY_PATH: "",
    ANTHROPIC_API_KEY: "",
    DATABASE_URL: "",
  };
  const options = { cwd: scratch(), env: { ...blank, ...loopback(env) } };
  const [empty, misused] = await Promise.all([
    docnerd(["doctor", "--json"], options),
    docnerd(["doctor", "acme"], options),
  ]);
  expect(JSON.parse(empty.stdout).checks).toContainEqual(
    expect.objectContaining({
      name: "Id and key",
      status: "problem",
      repair: expect.stringContaining("docnerd serve"),
    }),
  );
  expect([empty.status, github.requests, readdirSync(options.cwd)]).toEqual([1, [], []]);
  expect(misused).toMatchObject({ status: 2, stderr: expect.stringContaining("OWNER/REPO") });
});

const otherKey = generateKeyPairSync("rsa", { modulusLength: 2048 }).privateKey.export({
  type: "pkcs1",
  format: "pem",
});

test.for<[object, string, RegExp]>([
  [
    { DOCNERD_WORKERS: "many", DOCNERD_PRICES: "{", PORT: "x" },
    "Variables",
    /PRICES[^]*WORKERS[^]*PORT.* → /,
  ],
  [{ APP_ID: "Iv1.abc" }, "Id and key", /APP_ID must be the number/],
  [{ APP_ID: "99" }, "Id and key", /knows no App 99\. → Set APP_ID/],
  [{ PRIVATE_KEY: "not a key" }, "Id and key", /cannot be read\. → Set PRIVATE_KEY/],
  [{ PRIVATE_KEY: `${otherKey}`.replace(/\n.*\n/, "\n") }, "Id and key", /damaged/],
  [{ PRIVATE_KEY: otherKey }, "Id and key", /refuses the private key/],
  [{ WEBHOOK_SECRET: "" }, "Webhook secret", /not set.* → Make one/],
  [{ WEBHOOK_SECRET: "development" }, "Webhook secret", /placeholder/],
  [{ TARGET_REPO_NAME: "nowhere" }, "Docs repository", /not installed on the docs repository.* → Install/],
  [{ TARGET_REPO_OWNER: "other" }, "Docs repository", /DOCNERD_ALLOWED_PAIRS/],
  [{ TARGET_REPO_NAME: "" }, "Site", /acme\/app has no MkDocs site on main\. → .*--branch/],
  [{ ANTHROPIC_API_KEY: "revoked" }, "Model", /refuses the key/],
  [{ DATABASE_URL: "postgres://me:pass/word@127.0.0.1/db" }, "Store", /not a PostgreSQL URL/],
])("a bad variable is one problem: %#", async ([env, name, text]) => {
  const report = await (await clinic()).doctor(env);
  expect(problemsIn(report)).toEqual([name]);
  expect(report[name]).toMatch(text);
});

const without = (permission) => ({ permissions: { ...APP_PERMISSIONS, [permission]: undefined } });
const deafTo = (event) => ({ events: APP_EVENTS.filter((name) => name !== event) });
const hook = (changes) => ({ webhook: { ...REGISTRATION.webhook, ...changes } });

test.for<[object, string, string, RegExp]>([
  [{ webhook: undefined }, "", "Webhook", /^problem: The App has no webhook,/],
  [hook({ secret: undefined }), "", "Webhook", /^problem: .*no webhook secret/],
  [hook({ content_type: "form" }), "", "Webhook", /^problem: .*as forms/],
  [without("issues"), "", "Permissions", /^problem: .* → Grant "Issues: read"/],
  [without("checks"), "", "Permissions", /^warning: .*`watch\.check`/],
  [without("checks"), "watch: {check: true}", "Permissions", /^problem: .*rely on it/],
  [without("statuses"), "policy: {passing_ci: true}", "Permissions", /^problem: .*Commit statuses/],
  [deafTo("issue_comment"), "", "Events", /^problem: .* → Subscribe to "Issue comment"/],
  [deafTo("pull_request"), "", "Events", /^problem: .*never become ready/],
  [deafTo("pull_request"), "docs_pr: {draft: false}", "Events", /^warning/],
  [deafTo("workflow_run"), "watch: {wait_for: {workflow: CI}}", "Events", /^problem/],
  [{}, "llm: {model: 7 8}", "Settings", /^problem: .* → .*llm\.model/],
  [{}, "alow_new_files: true", "Settings", /^warning: .*alow_new_files/],
  [{}, "rules_path: style", "Rules", /^warning: .*built-in rules apply/],
  [{}, "branches: {by_base: {main: mian}}", "Site", /^problem: .*no branch mian\. → Did you mean main\?/],
  [{}, "llm: {fast_model: claude-haiku-9}", "Model", /^problem: .*no model "claude-haiku-9"/],
  [{}, "llm: {fast_model: claude-haiku-4-5}", "Model", /^ok: .*claude-haiku-4-5/],
])("weighs the App's registration with the settings: %#", async ([registration, yaml, name, text]) => {
  const { github, doctor } = await clinic({ yaml });
  github.register(registration);
  const report = await doctor();
  expect(report[name]).toMatch(text);
  expect(problemsIn(report).filter((other) => other !== name)).toEqual([]);
});

test("tells a wrong secret from a stale server, a wrong address and no answer", async () => {
  const { github, env, doctor } = await clinic();
  const last = async (changes = {}) => (await doctor(changes))["Last delivery"];
  expect(await last()).toMatch(/^skipped: GitHub has sent nothing/);
  const server = await serve({
    ...env,
    HOST: "127.0.0.1",
    PORT: "0",
    LOG_LEVEL: "fatal",
    DOCNERD_RECOVERY_SECONDS: "0",
  });
  onTestFinished(() => server.stop());
  await github.deliver(server.webhookUrl, PING);
  expect(await last({ WEBHOOK_SECRET: "another" })).toMatch(/^warning: .*accepted.*does not seem to match/);
  await github.deliver(server.webhookUrl, PING, { secret: "another" });
  expect(await last()).toMatch(/^problem: .* → Set the same secret/);
  expect(await last({ WEBHOOK_SECRET: "another" })).toMatch(/^problem: .* → Restart the server/);
  await github.deliver(`${server.url}/hooks`, PING);
  expect(await last()).toMatch(/^problem: .*404.* → Set the App's webhook URL/);
  await server.stop();
  await github.deliver(server.webhookUrl, PING);
  expect(await last()).toMatch(/^warning: .*matches.* → Start the server/);
});

test("finds an installation that is behind, suspended or missing", async () => {
  const { github, doctor } = await clinic();
  github.createRepo("other/docs", { files: SITE });
  const across = { TARGET_REPO_OWNER: "other", DOCNERD_ALLOWED_PAIRS: "acme/*:other/docs" };
  github.setPermissions("other", { ...APP_PERMISSIONS, contents: "read" });
  github.setPermissions("acme", without("actions").permissions);
  expect(await doctor(across)).toMatchObject({
    Permissions: expect.stringMatching(/^ok/),
    Installation: expect.stringMatching(/^warning: .*Actions: read.*accept at https/),
    "Docs repository": expect.stringMatching(/^problem: .*Contents: write.*accept at https/),
  });
  github.suspend("other");
  expect((await doctor(across))["Docs repository"]).toMatch(
    /^problem: The App is suspended on other\. → Unsuspend/,
  );
  expect((await doctor({}, {})).Repositories).toMatch(/^warning: .*suspended/);
  github.uninstall("other");
  github.uninstall("acme");
  expect(await doctor()).toMatchObject({
    Installation: expect.stringMatching(/^problem: The App is not installed/),
    Settings: "skipped: Needs the installation.",
  });
  expect((await doctor({}, {})).Repositories).toMatch(/^problem: .*no repository/);
});

test("broken rules do not hide the site, which is looked for on the newest version", async () => {
  const { github, doctor } = await clinic({ files: { "rules/style.yml": "a: [" } });
  const versioned = github.createRepo("acme/manual");
  for (const branch of ["v1.9", "v1.10"]) versioned.commit(branch, { files: SITE, message: "Add" });
  const env = { TARGET_REPO_NAME: "manual" };
  expect(await doctor(env)).toMatchObject({
    Rules: expect.stringMatching(/^problem: .*rules\/style\.yml/),
    Site: "ok: On v1.10: mkdocs.yml, with 1 page.",
  });
  const named = await doctor(env, { repo: { owner: "acme", name: "app" }, branch: "main" });
  expect(named.Site).toMatch(/^problem: On main: I found no MkDocs site/);
});

test("warns that a dry run is on", async () => {
  const { doctor } = await clinic();
  expect((await doctor({ DOCNERD_DRY_RUN: "true" })).Variables).toMatch(/^warning: .*posts no reply/);
});

test("lists a docs repository as a source only if it has settings of its own", async () => {
  const { docs, env } = await clinic();
  const subjects = async () => (await examine(env)).map(({ subject }) => subject);
  expect(await subjects()).not.toContain("acme/docs");
  docs.commit("main", { files: { ".github/docnerd.yml": "allow_new_files: false" }, message: "Set up" });
  expect(await subjects()).toContain("acme/docs");
});

test("an outage at GitHub leaves the other checks standing", async () => {
  const { github, doctor } = await clinic();
  github.fail({ route: "GET /app", times: 99 });
  expect(await doctor()).toMatchObject({
    "Id and key": expect.stringMatching(/^problem: GitHub is failing.* → Check this machine's network/),
    Permissions: expect.stringMatching(/^skipped/),
    Model: expect.stringMatching(/^ok/),
    Store: expect.stringMatching(/^ok/),
  });
});

test("no key and no Models API are warnings, and no answer is a problem", async () => {
  const { messages, doctor } = await clinic();
  const model = async (env) => (await doctor({ APP_ID: "", PRIVATE_KEY: "", ...env })).Model;
  expect(await model({ ANTHROPIC_API_KEY: "" })).toMatch(/^warning: .*still checks pull requests/);
  expect(await model({ ANTHROPIC_BASE_URL: `${messages.url}/gateway` })).toMatch(/^warning: .*no Models API/);
  const gone = await startMessages({ respond: () => "" });
  await gone.close();
  expect(await model(gone.env)).toMatch(/^problem: .*unavailable/);
});

test("leaves an older SQLite store alone, and refuses a newer, damaged or misplaced one", async () => {
  const { doctor } = await clinic();
  const folder = scratch({ "damaged/docnerd.db": "This is no database, and is long enough to show it." });
  const store = async (path) =>
    (await doctor({ APP_ID: "", PRIVATE_KEY: "", DOCNERD_DATA_DIR: join(folder, path) })).Store;
  const { db, close } = await openSqlite(join(folder, "old"));
  onTestFinished(close);
  await db.deleteFrom("docnerd_migrations").where("version", ">", 1).execute();
  const before = readFileSync(join(folder, "old/docnerd.db"));
  expect(await store("old")).toMatch(/^ok: .*this version reads it/);
  expect(readFileSync(join(folder, "old/docnerd.db")).equals(before)).toBe(true);
  expect(await db.selectFrom("docnerd_migrations").select("version").execute()).toEqual([{ version: 1 }]);
  await db.insertInto("docnerd_migrations").values({ version: 999, applied_at: 0 }).execute();
  expect(await store("old")).toMatch(/^problem: .*newer docNerd.* → .*Upgrade/);
  expect(await store("damaged")).toMatch(/^problem: .*not a database/);
  expect(await store("damaged/docnerd.db/data")).toMatch(/^problem: .*not a folder/);
});

test("looks at PostgreSQL without setting it up", async (context) => {
  const url = await newDatabase(context);
  const { doctor } = await clinic();
  const store = async (DATABASE_URL = url) =>
    (await doctor({ APP_ID: "", PRIVATE_KEY: "", DATABASE_URL })).Store;
  const pool = new pg.Pool({ connectionString: url });
  onTestFinished(() => pool.end());
  expect(await store()).toMatch(/^ok: PostgreSQL .*first start/);
  expect((await pool.query("select from pg_tables where schemaname = 'public'")).rowCount).toBe(0);
  await (await openPostgres(url, pino({ level: "silent" }))).close();
  expect(await store()).toMatch(/^ok: .*this version reads it/);
  const readOnly = new URL(url);
  readOnly.searchParams.set("options", "-c default_transaction_read_only=on");
  expect(await store(readOnly.href)).toMatch(/^problem: .*may not write/);
  await pool.query("insert into docnerd_migrations values (999, 0)");
  expect(await store()).toMatch(/^problem: .*newer docNerd/);
});
