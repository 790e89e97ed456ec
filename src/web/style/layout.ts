import { css } from "./theme.ts";

export const LAYOUT = css`
  .top,
  main,
  footer {
    padding-inline: max(1rem, 50% - 36rem);
  }
  .top,
  footer,
  .heading,
  .card > header,
  .spread {
    display: flex;
    justify-content: space-between;
    align-items: baseline;
    gap: 0.25rem 1rem;
  }
  .top {
    align-items: center;
    height: 3.5rem;
    border-bottom: 1px solid var(--line);
    background: var(--card);
  }
  .brand {
    display: flex;
    align-items: center;
    gap: 0.55rem;
    color: inherit;
    font-weight: 650;
    text-decoration: none;
  }
  .skip {
    position: absolute;
    top: 0.6rem;
    left: 1rem;
    padding: 0.4rem 0.8rem;
    border-radius: 6px;
    background: var(--card);
  }
  .skip:not(:focus) {
    top: -4rem;
  }
  main,
  .columns,
  .columns > div {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    align-content: start;
    gap: 1.25rem;
  }
  main {
    padding-block: 1.75rem;
  }
  main:focus-visible {
    outline: none;
  }
  footer {
    padding-bottom: 2rem;
    color: var(--muted);
    font-size: 0.8125rem;
  }
  .heading {
    flex-wrap: wrap;
    align-items: end;
    row-gap: 1rem;
  }
  .heading h1 {
    margin-block: 0.4rem 0.6rem;
  }
  .card,
  .totals > div {
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--card);
  }
  .card > *,
  .rows > li {
    padding: 0.8rem 1.1rem;
  }
  .card > * + *,
  .rows > li + li {
    border-top: 1px solid var(--line);
  }
  .card > header {
    flex-wrap: wrap;
  }
  .card > .rows {
    padding: 0;
    list-style: none;
  }
  .alone {
    display: grid;
    gap: 0.5rem;
    width: min(100%, 25rem);
    margin: 10vh auto 0;
    padding: 1.75rem;
  }
  .alone > :not(input, button, .notice) {
    padding: 0;
    border: 0;
  }
  .alone h1,
  .alone .muted {
    margin-bottom: 0.6rem;
  }
  .totals {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.75rem;
  }
  .totals > div {
    padding: 0.8rem 1.1rem;
  }
  .totals dt {
    color: var(--muted);
    font-size: 0.8125rem;
  }
  .totals dd {
    font-size: 1.5rem;
    font-weight: 600;
  }
  @media (min-width: 60rem) {
    .columns {
      grid-template-columns: minmax(0, 1fr) 22rem;
    }
    .totals {
      grid-template-columns: repeat(4, 1fr);
      gap: 1.25rem;
    }
  }
`;
