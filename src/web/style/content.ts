import { css } from "./theme.ts";

export const CONTENT = css`
  .badge {
    flex: none;
    padding: 0.1rem 0.55rem;
    border-radius: 1rem;
    background: var(--ground);
    color: var(--tone);
    font-size: 0.75rem;
    font-weight: 600;
    white-space: nowrap;
  }
  p.notice {
    padding: 0.7rem 1.1rem;
    border: 1px solid var(--tone);
    border-radius: 8px;
    background: var(--ground);
  }
  .empty {
    padding-block: 1.25rem;
    color: var(--muted);
    font-size: 0.875rem;
  }
  .error {
    color: var(--bad);
    white-space: pre-wrap;
  }
  .facts {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0.15rem 0.8rem;
    color: var(--muted);
    font-size: 0.8125rem;
  }
  .rows > li > * + * {
    margin-top: 0.2rem;
  }
  .runs > li,
  .runs > li > :last-child {
    display: flex;
    flex-wrap: wrap;
    align-items: baseline;
    gap: 0.3rem 0.8rem;
  }
  .runs > li {
    flex-direction: column;
  }
  .runs a {
    color: inherit;
    font-weight: 550;
    text-decoration: none;
  }
  .runs a:hover {
    color: var(--accent);
    text-decoration: underline;
  }
  @media (min-width: 40rem) {
    .runs > li {
      flex-flow: row;
      justify-content: space-between;
    }
    .runs > li > :last-child {
      flex: none;
      flex-direction: column;
      align-items: end;
      gap: 0.1rem;
      margin: 0;
    }
  }
  .prose > * + * {
    margin-top: 0.6rem;
  }
  .prose pre {
    white-space: pre-wrap;
  }
  .path {
    font: 600 0.8125rem/1.6 var(--mono);
  }
  .evidence {
    padding-left: 1.1rem;
    list-style: disc;
  }
  .rows > li > .code {
    margin-top: 0.6rem;
  }
  .code {
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: 6px;
    font: 0.75rem/1.7 var(--mono);
  }
  /* Lines wrap under their own start, so that nothing scrolls sideways. */
  .code > * {
    display: block;
    min-height: 1.7em;
    padding: 0 0.75rem 0 calc(0.75rem + 2ch);
    text-decoration: none;
    text-indent: -2ch;
    white-space: pre-wrap;
  }
  .code ins {
    background: var(--good-ground);
    color: var(--good);
  }
  .code del {
    background: var(--bad-ground);
    color: var(--bad);
  }
  .code .place {
    background: var(--inset);
    color: var(--muted);
  }
`;
