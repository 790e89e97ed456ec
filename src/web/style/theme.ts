/** The name makes editors and Prettier treat the text as CSS. */
export const css = String.raw;

/** Every text colour has a contrast of 4.5 or more on each ground that it is used on. */
export const THEME = css`
  :root {
    color-scheme: light dark;
    --page: #f6f7f9;
    --card: #ffffff;
    --inset: #f1f3f6;
    --line: #e1e4ea;
    --edge: #868e9c;
    --text: #1b2029;
    --muted: #596273;
    --accent: #3050c8;
    --good: #17693a;
    --good-ground: #e3f5e9;
    --bad: #b0242c;
    --bad-ground: #fdeaea;
    --warn: #7d5200;
    --warn-ground: #fcf1d4;
    --busy-ground: #e7ecfd;
    --mono: ui-monospace, "SF Mono", Menlo, Consolas, "DejaVu Sans Mono", monospace;
  }
  @media (prefers-color-scheme: dark) {
    :root {
      --page: #0f1217;
      --card: #171b22;
      --inset: #20252e;
      --line: #2b313c;
      --edge: #6b7484;
      --text: #e4e7ec;
      --muted: #9ca5b4;
      --accent: #93abff;
      --good: #74d397;
      --good-ground: #152e20;
      --bad: #ff9a9a;
      --bad-ground: #3a1c1f;
      --warn: #e8c062;
      --warn-ground: #332a12;
      --busy-ground: #1e2747;
    }
  }
  .good {
    --tone: var(--good);
    --ground: var(--good-ground);
  }
  .bad {
    --tone: var(--bad);
    --ground: var(--bad-ground);
  }
  .warn {
    --tone: var(--warn);
    --ground: var(--warn-ground);
  }
  .busy {
    --tone: var(--accent);
    --ground: var(--busy-ground);
  }
  .quiet {
    --tone: var(--muted);
    --ground: var(--inset);
  }

  * {
    box-sizing: border-box;
    margin: 0;
  }
  body {
    background: var(--page);
    color: var(--text);
    font:
      0.9375rem/1.5 Inter,
      system-ui,
      sans-serif;
    /* Inter would draw the two hyphens of a flag as one dash. */
    font-variant-ligatures: none;
    overflow-wrap: anywhere;
  }
  h1 {
    font-size: 1.5rem;
    font-weight: 650;
    line-height: 1.25;
    letter-spacing: -0.015em;
  }
  h2,
  h3,
  strong {
    font-size: inherit;
    font-weight: 600;
  }
  a {
    color: var(--accent);
    text-underline-offset: 0.2em;
  }
  code {
    padding: 0.1em 0.35em;
    border-radius: 4px;
    background: var(--inset);
    font: 0.86em var(--mono);
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: 2px;
  }
  .muted {
    color: var(--muted);
    font-size: 0.8125rem;
  }
  .capital {
    text-transform: capitalize;
  }
`;
