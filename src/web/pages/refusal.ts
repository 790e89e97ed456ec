import { STATUS_CODES } from "node:http";
import type { Refusal } from "../answer.ts";
import { html } from "./html.ts";
import type { View } from "./layout.ts";

export function refusalPage({ status, message }: Refusal): View {
  const title = STATUS_CODES[status] ?? "Refused";
  const main = html`<div class="card alone">
    <h1>${title}</h1>
    <p>${message}</p>
    <p><a href="/dashboard">Back to the overview</a></p>
  </div>`;
  return { title, main };
}
