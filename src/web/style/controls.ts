import { css } from "./theme.ts";

export const CONTROLS = css`
  label {
    display: block;
    margin-bottom: 0.2rem;
    color: var(--muted);
    font-size: 0.8125rem;
    font-weight: 500;
  }
  :is(input, select, button),
  .alone > :is(input, button) {
    height: 2.25rem;
    padding: 0 0.6rem;
    border: 1px solid var(--edge);
    border-radius: 6px;
  }
  input,
  select,
  button {
    background: var(--card);
    color: inherit;
    font: inherit;
    font-size: 0.875rem;
  }
  input,
  select {
    width: 100%;
  }
  /* The browser's own arrow sits against the border. */
  select {
    padding-right: 1.75rem;
    appearance: none;
    background: var(--card) url("/dashboard/arrow.svg") right 0.6rem center no-repeat;
  }
  @media (forced-colors: active) {
    select {
      appearance: auto;
    }
  }
  button {
    padding-inline: 0.9rem;
    font-weight: 550;
    white-space: nowrap;
    cursor: pointer;
  }
  button:hover {
    background: var(--inset);
  }
  button.primary {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--card);
  }
  button.danger {
    border-color: var(--bad);
    color: var(--bad);
  }
  button.plain {
    margin-right: -0.6rem;
    border: 0;
    color: var(--muted);
  }
  summary {
    width: fit-content;
    padding-block: 0.15rem;
    color: var(--muted);
    font-size: 0.8125rem;
    cursor: pointer;
  }
  .filters {
    display: grid;
    grid-template-columns: repeat(2, minmax(0, 1fr));
    align-items: end;
    gap: 0.6rem;
  }
  .filters button {
    grid-column: 1 / -1;
  }
  .paging {
    display: flex;
    font-size: 0.875rem;
  }
  .paging [rel="next"] {
    margin-left: auto;
  }
  @media (min-width: 40rem) {
    .filters {
      grid-template-columns: minmax(0, 1.4fr) repeat(3, minmax(0, 1fr)) auto;
    }
    .filters button {
      grid-column: auto;
    }
  }
  /* Below this size, a phone zooms in on a focused field. */
  @media (pointer: coarse) {
    input,
    select {
      font-size: 1rem;
    }
  }
`;
