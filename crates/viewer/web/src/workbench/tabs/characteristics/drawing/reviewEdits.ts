// The edits that settle a callout which needs review, or text that was not read.

import type { Callout } from "../../../wireTypes";
import type { CharacteristicsEditor } from "../editor";
import { COMPARED_REASON } from "./drawingState";

export async function confirmCallout(
  { session }: CharacteristicsEditor,
  { tag }: Callout,
): Promise<void> {
  const tags = [tag ?? ""];
  await session.edit({ kind: "confirm", tags, reason: COMPARED_REASON }, `Confirmed ${tag}.`);
}

/** Corrects a characteristic, or makes one of unread text. */
export async function saveCalloutText(
  editor: CharacteristicsEditor,
  { id, tag, sheet, bounds }: Callout,
  text: string,
): Promise<void> {
  const reason = COMPARED_REASON;
  if (tag) return editor.correct({ tag, text, reason, unit: null, isNote: false });
  await editor.session.edit(
    {
      kind: "drawing",
      edit: { action: "add_callout", sheet, bounds, text, unit: null, unreadId: id },
    },
    (response) => `Added ${response.tag}: ${response.read}`,
  );
}

export async function dismissCallout(
  { session }: CharacteristicsEditor,
  { id, tag }: Callout,
  reason: string,
): Promise<void> {
  if (tag)
    await session.edit(
      { kind: "drawing", edit: { action: "remove_callouts", tags: [tag], reason } },
      `Dismissed ${tag}, and removed its balloon.`,
    );
  else await session.edit({ kind: "dismiss", annotations: [id], reason }, "Dismissed the text.");
}
