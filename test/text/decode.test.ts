import { expect, it } from "vitest";
import { decodeConfig, decodeUtf8 } from "../../src/text/decode.ts";

const TEXT = "name: café\n";
const utf16 = (text) => Buffer.from(text, "utf16le");

it("keeps a page's byte order mark, and refuses other encodings", () => {
  expect(decodeUtf8(Buffer.from(`\uFEFF${TEXT}`))).toBe(`\uFEFF${TEXT}`);
  expect(decodeUtf8(Buffer.from(TEXT, "latin1"))).toBeUndefined();
});

it.each([
  ["UTF-8 with two marks", Buffer.from(`\uFEFF\uFEFF${TEXT}`)],
  ["UTF-16 LE", utf16(`\uFEFF${TEXT}`)],
  ["UTF-16 BE", utf16(`\uFEFF${TEXT}`).swap16()],
  ["UTF-16 LE with no mark", utf16(TEXT)],
  ["UTF-16 BE with no mark", utf16(TEXT).swap16()],
])("reads a config in %s", (_name, bytes) => {
  expect(decodeConfig(bytes, "a.yml")).toBe(TEXT);
});

it("names the cause when a config cannot be read", () => {
  expect(() => decodeConfig(Buffer.from(`\n${TEXT}`, "latin1"), "a.yml")).toThrow(/line 2: .*not UTF-8/);
  expect(() => decodeConfig(Buffer.from([0xff, 0xfe, 0, 0, 97, 0, 0, 0]), "a.yml")).toThrow(/not text/);
});
