// Files dragged onto the window. What is open says what becomes of them.

import { html } from "../dom";
import { attempt } from "./status";

export interface Taker {
  /** What letting go will do. */
  offer: string;
  take: (files: File[]) => Promise<unknown>;
}

let taker = (): Taker | undefined => undefined;

/** It covers the frames too, which would otherwise open the file. */
export const dropCover = html("div", { class: "cover", hidden: true });

export function takeDrops(next: typeof taker): void {
  taker = next;
}

export function dragged(): void {
  Object.assign(dropCover, { hidden: false, textContent: taker()?.offer });
}

addEventListener("dragenter", (event) => event.dataTransfer?.types.includes("Files") && dragged());
addEventListener("dragover", (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
for (const name of ["dragleave", "pointermove"]) dropCover.addEventListener(name, () => (dropCover.hidden = true));
addEventListener("drop", (event) => {
  const [files, take] = [[...(event.dataTransfer?.files ?? [])], taker()?.take];
  dropCover.hidden = true;
  if (!files.length) return;
  event.preventDefault();
  if (take) void attempt(() => take(files));
});
