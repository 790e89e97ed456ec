import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium, type Browser, type BrowserContextOptions } from "playwright-core";
import { afterAll, onTestFinished } from "vitest";

const MISSING =
  "Chromium is not installed. On Debian: apt-get install chromium. Or set CHROMIUM to its path.";

function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    folders.map((folder) => join(folder, name)),
  );
  return process.env.CHROMIUM || paths.find(existsSync);
}

/**
 * Call it at the top of a test file. What it returns takes a test's context and gives a page with no
 * cookies, in one browser that starts on first use and stops with the file.
 */
export function useChromium() {
  const executablePath = findChromium();
  let browser: Promise<Browser> | undefined;
  afterAll(async () => (await browser)?.close());
  return async ({ skip }, options?: BrowserContextOptions) => {
    if (!executablePath && process.env.CI) throw new Error(MISSING);
    if (!executablePath) skip(MISSING);
    browser ??= chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
    const page = await (await browser).newPage(options);
    onTestFinished(() => page.close());
    return page;
  };
}

/** Runs in the page. Returns the texts whose contrast with their ground is below WCAG's AA. */
export function faintTexts() {
  const luminance = (colour: string) => {
    const [red, green, blue] = colour
      .match(/[\d.]+/g)
      .map((part) => ((Number(part) / 255 + 0.055) / 1.055) ** 2.4);
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue + 0.05;
  };
  return [...document.querySelectorAll("body *")].flatMap((element) => {
    if (![...element.childNodes].some((node) => node instanceof Text && node.data.trim())) return [];
    let ground = element;
    while (getComputedStyle(ground).backgroundColor.startsWith("rgba")) ground = ground.parentElement;
    const ratio =
      luminance(getComputedStyle(element).color) / luminance(getComputedStyle(ground).backgroundColor);
    return Math.max(ratio, 1 / ratio) < 4.5 ? element.textContent : [];
  });
}
