import { expect, it, vi } from "vitest";
import { dropAmbient, loopbackOnly } from "./setup.ts";

it.each([
  "https://service.invalid/",
  "http://127.0.0.1.invalid/",
  "http://localhost@service.invalid/",
  new URL("https://service.invalid/"),
  new Request("https://service.invalid/"),
])("refuses to fetch %s", async (input) => {
  const send = vi.fn();
  await expect(loopbackOnly(send)(input)).rejects.toThrow("only from loopback");
  expect(send).not.toHaveBeenCalled();
});

it.each(["http://127.0.0.1:3000/a", "http://localhost/", "http://[::1]/"])("lets %s through", async (url) => {
  const send = vi.fn().mockResolvedValue("answer");
  expect(await loopbackOnly(send)(url, { method: "POST" })).toBe("answer");
  expect(send).toHaveBeenCalledWith(url, { method: "POST" });
});

it("drops ambient credentials and endpoints, and nothing else", () => {
  const env = { ANTHROPIC_API_KEY: "a", ANTHROPIC_BASE_URL: "b", GITHUB_TOKEN: "c", PATH: "/bin" };
  dropAmbient(env);
  expect(env).toEqual({ PATH: "/bin" });
});
