import { absentOn } from "./failures.ts";
import type { Remote } from "./remote.ts";

/** As the end of a path, these would lead to other endpoints. One of those removes every label. */
const UNADDRESSABLE = ["", ".", ".."];

export async function addLabels(
  { api, at, title }: Remote,
  issue_number: number,
  labels: readonly string[],
): Promise<void> {
  if (labels.length === 0) return;
  await api.call({ to: `label ${title}#${issue_number}`, needs: "Pull requests: write" }, (request) =>
    request("POST /repos/{owner}/{repo}/issues/{issue_number}/labels", {
      ...at,
      issue_number,
      labels: [...labels],
    }),
  );
}

export async function removeLabel(
  { api, at, title }: Remote,
  issue_number: number,
  name: string,
): Promise<void> {
  if (UNADDRESSABLE.includes(name)) return;
  await api
    .call({ to: `remove a label from ${title}#${issue_number}`, needs: "Pull requests: write" }, (request) =>
      request("DELETE /repos/{owner}/{repo}/issues/{issue_number}/labels/{name}", {
        ...at,
        issue_number,
        name,
      }),
    )
    .catch(absentOn(404));
}
