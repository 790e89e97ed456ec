import { css } from "./theme.ts";

export const FIGURES = css`
  figure,
  .bars,
  .receipt,
  .pairs,
  .score {
    font-size: 0.8125rem;
    font-variant-numeric: tabular-nums;
  }
  figcaption {
    margin-bottom: 0.5rem;
    font-size: 0.875rem;
  }
  dt {
    color: var(--muted);
  }
  .spend {
    display: block;
    width: 100%;
    height: 3.5rem;
    fill: var(--accent);
  }
  .spend .none {
    fill: var(--line);
  }
  .axis {
    margin-top: 0.2rem;
    color: var(--muted);
    font-size: 0.75rem;
  }
  .bar {
    width: 100%;
    height: 0.5rem;
    border-radius: 3px;
    background: var(--inset);
    fill: var(--tone);
  }
  .bars {
    display: grid;
    grid-template-columns: auto minmax(0, 1fr) auto;
    align-items: center;
    gap: 0.4rem 0.75rem;
    white-space: nowrap;
  }
  figure .bars {
    padding: 0;
  }
  .bars li {
    display: contents;
  }
  .bars li > :last-child {
    text-align: right;
  }
  .score {
    display: flex;
    flex: none;
    align-items: center;
    gap: 0.6rem;
  }
  .score .bar {
    width: min(6rem, 12vw);
  }
  .receipt {
    display: grid;
    gap: 0.3rem;
  }
  .receipt > :last-child > * {
    color: inherit;
    font-weight: 600;
  }
  .entries {
    list-style: none;
  }
  .entries strong {
    color: var(--text);
  }
  .pairs {
    margin: 0.1rem 0 0.5rem 0.85rem;
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    gap: 0.1rem 0.75rem;
  }
  @media (forced-colors: active) {
    .bar,
    .spend {
      fill: CanvasText;
    }
  }
`;
