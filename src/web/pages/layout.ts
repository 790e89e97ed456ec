import { VERSION } from "../../version.ts";
import { html, type Markup } from "./html.ts";
import { postButton } from "./parts.ts";

export interface View {
  readonly title: string;
  readonly main: Markup;
  /** Where the API has the same data. */
  readonly json?: string;
}

/** What surrounds every page. It is empty until the visitor is admitted. */
export interface Frame {
  readonly csrf?: string;
  readonly isDryRun?: boolean;
}

const DRY_RUN = html`<p class="notice warn">
  <strong>Dry run.</strong> docNerd does everything but write to GitHub. Model calls are still paid for.
</p>`;

export function layout({ title, main, json }: View, { csrf, isDryRun }: Frame): Markup {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · docNerd</title>
        <link rel="stylesheet" href="/dashboard/style.css" />
        <link rel="icon" href="/dashboard/icon.svg" />
      </head>
      <body>
        <a class="skip" href="#main">Skip to content</a>
        <header class="top">
          <a class="brand" href="/dashboard"
            ><img src="/dashboard/icon.svg" alt="" width="24" height="24" />docNerd</a
          >
          ${csrf && postButton("/dashboard/sign-out", "Sign out", csrf, "plain")}
        </header>
        <main id="main" tabindex="-1">${isDryRun && DRY_RUN}${main}</main>
        ${json && html`<footer><span>docNerd ${VERSION}</span><a href="${json}">View as JSON</a></footer>`}
      </body>
    </html>`;
}
