import { describe, expect, it, onTestFinished, vi } from "vitest";
import { ADMIN, openWeb, TOKEN } from "./server.ts";

const OWN = { "sec-fetch-site": "same-origin" };
const PATHS = [
  "/dashboard",
  "/dashboard/runs/1",
  "/dashboard/runs/2",
  "/api",
  "/api/overview",
  "/api/runs?limit=x",
  "/api/runs/1",
  "/api/runs/2",
  "/api/runs/1/cancel",
  "/api/audit",
  `/api/runs?token=${TOKEN}`,
];

const form = (fields: Record<string, string>, headers: object = OWN) => ({
  method: "POST",
  body: new URLSearchParams(fields),
  headers,
});

async function signedIn() {
  const web = await openWeb();
  await web.addRun("a");
  async function signIn() {
    const response = await web.ask("/dashboard/sign-in", form({ token: TOKEN }));
    const cookie = response.headers.get("set-cookie").split(";")[0];
    const page = await (await web.ask("/dashboard", { headers: { cookie } })).text();
    return { cookie, csrf: /name="csrf" value="(.+?)"/.exec(page)[1] };
  }
  return { ...web, signIn, ...(await signIn()) };
}

it.each([
  [404, undefined],
  [401, TOKEN],
])("answers %i to a stranger everywhere when the token is %s", async (status, adminToken) => {
  const { ask, addRun } = await openWeb({ adminToken });
  await addRun("a");
  for (const path of PATHS) {
    for (const init of [{}, form({}), { headers: { authorization: "Bearer wrong" } }]) {
      const response = await ask(path, init);
      expect([path, response.status]).toEqual([path, status]);
      expect(await response.text()).not.toContain("acme");
    }
  }
});

it("forbids scripts, frames, sniffing and caching", async () => {
  const { headers } = await (await openWeb()).ask("/dashboard");
  expect(Object.fromEntries(headers)).toMatchObject({
    "content-security-policy": expect.stringMatching(
      /^default-src 'none'; style-src 'self';.*frame-ancestors 'none'$/,
    ),
    "x-content-type-options": "nosniff",
    "cache-control": "no-store",
    "referrer-policy": "same-origin",
  });
});

describe("signing in", () => {
  it.each([
    ["http", ""],
    ["https", "; Secure"],
  ])("over %s sets a cookie that does not hold the token", async (protocol, secure) => {
    const { ask } = await openWeb();
    const response = await ask(
      "/dashboard/sign-in",
      form({ token: TOKEN }, { ...OWN, "x-forwarded-proto": protocol }),
    );
    const cookie = response.headers.get("set-cookie");
    expect(cookie).toMatch(new RegExp(`; HttpOnly; SameSite=Strict${secure}$`));
    expect(cookie).not.toContain(TOKEN);
  });

  it.each([
    ["/dashboard/runs/3", "/dashboard/runs/3"],
    ["/dashboard?outcome=failed", "/dashboard?outcome=failed"],
    ["//elsewhere.test/dashboard", "/dashboard"],
    ["/dashboard?\r\nx: y", "/dashboard"],
  ])("from %j leads to %s", async (next, location) => {
    const response = await (await openWeb()).ask("/dashboard/sign-in", form({ token: TOKEN, next }));
    expect([response.status, response.headers.get("location")]).toEqual([303, location]);
  });

  it.each([
    [401, form({ token: "wrong" })],
    [403, form({ token: TOKEN }, { "sec-fetch-site": "cross-site" })],
    [413, form({ token: TOKEN, padding: "x".repeat(9000) })],
  ])("can be refused with %i", async (status, init) => {
    const response = await (await openWeb()).ask("/dashboard/sign-in", init);
    expect([response.status, response.headers.get("set-cookie")]).toEqual([status, null]);
  });

  it("holds in any process with the same token, until it expires", async () => {
    const { cookie } = await signedIn();
    const status = async (value: string, adminToken = TOKEN) =>
      (await (await openWeb({ adminToken })).ask("/api/runs", { headers: { cookie: `a=b; ${value}` } }))
        .status;
    expect([
      await status(cookie),
      await status(cookie, "new"),
      await status(cookie.replace("=", "=9")),
    ]).toEqual([200, 401, 401]);
    vi.setSystemTime(Date.now() + 12 * 60 * 60_000);
    onTestFinished(() => void vi.useRealTimers());
    expect(await status(cookie)).toBe(401);
  });
});

it.each(["/dashboard", "/api"])(
  "takes a browser's POST under %s only with its CSRF token, from its origin",
  async (area) => {
    const { ask, json, origin, cookie, csrf, signIn } = await signedIn();
    const cancel = async (token: string, headers: object) =>
      (await ask(`${area}/runs/1/cancel`, form({ csrf: token }, { cookie, ...headers }))).status;
    const refused = [
      await cancel("", OWN),
      await cancel((await signIn()).csrf, OWN),
      await cancel(csrf, {}),
      await cancel(csrf, { origin: "null" }),
      await cancel(csrf, { origin: "http://127.0.0.1:1" }),
      await cancel(csrf, { origin, "sec-fetch-site": "same-site" }),
    ];
    expect(new Set(refused)).toEqual(new Set([403]));
    expect((await ask(`${area}/runs/1/cancel`, ADMIN)).status).toBe(405);
    expect((await json("/api/runs/1")).outcome).toBe("running");

    await cancel(csrf, { origin });
    expect((await json("/api/runs/1")).outcome).toBe("cancelled");
  },
);
