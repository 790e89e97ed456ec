import type { Locator, Page } from "playwright-core";
import { afterAll, expect, it } from "vitest";
import { story } from "../../sandbox/demo/story.ts";
import { scriptedModel, verdictReply } from "../../sandbox/script.ts";
import { MAINTAINER } from "../../sandbox/seed.ts";
import { startStage, type Stage } from "../../sandbox/stage.ts";
import { ASK, CLI_PAGE, settings, TARGET } from "../e2e/stage.ts";
import { faintTexts, useChromium } from "./chromium.ts";
import { ADMIN, listen, TOKEN } from "./server.ts";

const MARKUP = `"><img src=/x onerror=alert(1)><script>alert(1)</script> ![a](/x) [b](/x) ${"W".repeat(80)}`;
const BRANCH = `v1"><i>'&amp;`;

const newPage = useChromium();
/** What the model's next narratives wait for, or throw. */
const interruptions: (() => unknown)[] = [];
let starting: Promise<Stage> | undefined;
afterAll(async () => (await starting)?.close());

/** Run 1 is published, with markup in its title, its branch and what the model wrote. Run 2 has failed. */
async function start(): Promise<Stage> {
  async function narrative() {
    await interruptions.shift()?.();
    const { changes } = JSON.parse(story.narrative());
    changes[0].summary += MARKUP;
    return JSON.stringify({ changes, markdown: `**Bold** ${MARKUP}` });
  }
  const review = () => verdictReply([{ path: CLI_PAGE, message: MARKUP, blocking: false }]);
  const stage = await startStage({
    respond: scriptedModel({ ...story, narrative, review }),
    env: { DOCNERD_ADMIN_TOKEN: TOKEN },
    source: settings(JSON.stringify({ branches: { groups: { odd: [BRANCH] } } })),
  });
  stage.docs.setBranch(BRANCH, TARGET);
  stage.source.retitle(42, MARKUP);
  await stage.say("@docNerd, doc for odd");
  interruptions.push(() => Promise.reject(new Error("The model is out of order.")));
  await stage.say(ASK);
  return stage;
}

async function open(context, path: string, options = {}) {
  const page = await newPage(context, options);
  const stage = await (starting ??= start());
  const { url } = stage.server;
  const requests = new Set<string>();
  const complaints: string[] = [];
  page.on("request", (request) => requests.add(request.url().replace(url, "")));
  page.on("console", (message) => /Content Security/.test(message.text()) && complaints.push(message.text()));
  await page.goto(url + path);
  await page.getByLabel("Admin token").fill(TOKEN);
  await pressEnter(page);
  const run = async (id: number) => (await fetch(`${url}/api/runs/${id}`, ADMIN)).json();
  return { ...stage, page, url, requests, complaints, run };
}

const pressEnter = (page: Page) => Promise.all([page.waitForEvent("load"), page.keyboard.press("Enter")]);
const region = (page: Page, name: string) => page.getByRole("region", { name, exact: true });

async function tabTo(target: Locator) {
  const outline = () =>
    target.evaluate((element) => element.matches(":focus") && getComputedStyle(element).outlineStyle);
  for (let presses = 0; presses < 30 && !(await outline()); presses++)
    await target.page().keyboard.press("Tab");
  expect(await outline()).toBe("solid");
}

it("shows a whole run, with markup as text, and asks for nothing but its own files", async (context) => {
  const { page, requests, complaints } = await open(context, "/dashboard?outcome=published");
  expect(await region(page, "Runs").innerText()).toContain(BRANCH);
  await page.getByRole("link", { name: MARKUP }).click();
  await page.waitForURL("**/runs/1");
  expect(await page.locator("h1").innerText()).toBe(MARKUP);
  for (const [name, text] of Object.entries({
    Narrative: `Bold ${MARKUP}`,
    Changes: '.option("--jobs <n>"',
    Findings: MARKUP,
    "Ranked pages": "names --threads",
    Timeline: "Publish",
    Receipt: "Model calls",
    "Audit log": `${MAINTAINER} asked`,
  }))
    expect(await region(page, name).innerText()).toContain(text);
  expect(await page.locator("ins").allInnerTexts()).toContain(
    "+ | `--jobs <n>` | `4` | Files to copy at once. |",
  );
  expect(await page.locator("main :is(img, script, i, [href='/x'])").count()).toBe(0);
  expect([[...requests].filter((path) => !path.startsWith("/dashboard")), complaints]).toEqual([[], []]);
});

it.for(["light", "dark"])("fits a phone and is legible in %s", async (colorScheme, context) => {
  const { page, url } = await open(context, "/dashboard", {
    colorScheme,
    viewport: { width: 360, height: 740 },
  });
  for (const path of ["", "/runs/1", "/runs/2", `?${"W".repeat(80)}=1`]) {
    await page.goto(`${url}/dashboard${path}`);
    await page.locator("details").evaluateAll((all) => all.forEach((details) => (details.open = true)));
    expect(await page.evaluate(() => document.documentElement.scrollWidth), path).toBe(360);
    expect(await page.evaluate(faintTexts), path).toEqual([]);
  }
  const ground = await page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  expect(Number(/\d+/.exec(ground)) < 128).toBe(colorScheme === "dark");
});

it("refuses a form on another origin, though it has the cookie and the CSRF token", async (context) => {
  const { page, url, run } = await open(context, "/dashboard/runs/2");
  const before = await run(2);
  const csrf = await page.locator("main [name=csrf]").inputValue();
  const form = `<form method="post" action="${url}/dashboard/runs/2/retry"><button name="csrf" value="${csrf}">Go</button></form>`;
  await page.goto(
    await listen((_, response) => response.writeHead(200, { "content-type": "text/html" }).end(form)),
  );
  const [response] = await Promise.all([page.waitForResponse("**/retry"), page.getByRole("button").click()]);
  expect([response.status(), await run(2)]).toEqual([403, before]);
});

it("filters, retries, cancels and signs out by keyboard alone", async (context) => {
  const { page, url, server, run } = await open(context, "/dashboard");
  const use = (role: "link" | "button", name: string) =>
    tabTo(page.getByRole(role, { name })).then(() => pressEnter(page));
  await tabTo(page.getByRole("link", { name: "Skip to content" }));
  await page.keyboard.press("Enter");
  await page.keyboard.press("Tab");
  expect(await page.locator(":focus").getAttribute("name")).toBe("repository");
  await tabTo(page.getByLabel("Outcome"));
  await page.keyboard.type("Failed");
  await use("button", "Filter");
  await use("link", MARKUP);
  expect(await region(page, "Error").innerText()).toContain("out of order");

  const isStuck = new Promise((stuck) => interruptions.push(() => new Promise(() => stuck(true))));
  await use("button", "Retry run");
  expect(await page.getByRole("status").innerText()).toContain("The retry is queued");
  await isStuck;
  await page.goto(`${url}/dashboard/runs/3`);
  await use("button", "Cancel run");
  expect(await page.getByRole("status").innerText()).toContain("The run is cancelled");
  await server.idle();
  expect((await run(3)).outcome).toBe("cancelled");

  await use("button", "Sign out");
  expect([await page.locator("h1").innerText(), await page.context().cookies()]).toEqual(["Sign in", []]);
});
