import { type Signal, signal } from "@preact/signals";

import type { Row } from "../../../../shared/pageTypes";
import type { AugmentationKind } from "../../../wireTypes";
import { formatTags } from "../editor";
import type { AugmentationDraft } from "./drafts";
import { augmentationText } from "./notation";

/** An incomplete draft is not blank. */
function isBlank(draft: AugmentationDraft): boolean {
  try {
    return draft.toNotation() === "";
  } catch {
    return false;
  }
}

/**
 * The drafts of one kind of augmentation. Until the user edits them, each row keeps its own
 * augmentations.
 */
export class AugmentationGroup<Draft extends AugmentationDraft> {
  /** There is always at least one draft. */
  readonly drafts: Signal<Draft[]>;
  readonly isEdited = signal(false);
  /** Each row's augmentations when the drafts were loaded, by the row's UUID. */
  private loadedTextByUuid = new Map<string, string>();

  constructor(
    readonly kind: AugmentationKind,
    private readonly createBlank: () => Draft,
  ) {
    this.drafts = signal([createBlank()]);
  }

  get filledDrafts(): Draft[] {
    return this.drafts.value.filter((draft) => !isBlank(draft));
  }

  toNotation(): string {
    return this.filledDrafts.map((draft) => draft.toNotation()).join(" ");
  }

  reset(drafts: Draft[], rows: Row[]): void {
    this.loadedTextByUuid = new Map(
      rows.map((row) => [row.uuid, augmentationText(row, this.kind)]),
    );
    this.isEdited.value = false;
    this.setDrafts(drafts);
  }

  addBlank(): void {
    this.setDrafts([...this.drafts.value, this.createBlank()]);
  }

  remove(draft: Draft): void {
    this.setDrafts(this.drafts.value.filter((other) => other !== draft));
  }

  /** The augmentations that all of `rows` have, or an empty text if the rows differ. */
  sharedText(rows: Row[]): string {
    const [first = "", ...others] = rows.map((row) => augmentationText(row, this.kind));
    return others.every((text) => text === first) ? first : "";
  }

  /** Says what applying would remove, or would replace without the user having seen it. */
  describeOverwrite(rows: Row[]): string {
    const textOf = (row: Row): string => augmentationText(row, this.kind);
    const rowsWithValue = rows.filter(textOf);
    const rowsDiffer = rowsWithValue.length > 0 && !this.sharedText(rows);
    const mixedNote = rowsDiffer
      ? "The selected characteristics have different values. Each keeps its own unless you enter one here."
      : "";
    if (!this.isEdited.value) return mixedNote;

    const changedRow = rows.find(
      (row) =>
        this.loadedTextByUuid.has(row.uuid) && this.loadedTextByUuid.get(row.uuid) !== textOf(row),
    );
    if (changedRow)
      return `${changedRow.name} was changed to ${textOf(changedRow) || "no value"} while you were editing. Applying overwrites that change.`;
    if (rowsWithValue.length && !this.filledDrafts.length)
      return `Applying removes the current value from ${formatTags(rowsWithValue)}.`;
    if (rowsDiffer || rowsWithValue.some((row) => !this.loadedTextByUuid.has(row.uuid)))
      return `Applying overwrites the current value of ${formatTags(rowsWithValue)}.`;
    return "";
  }

  private setDrafts(drafts: Draft[]): void {
    this.drafts.value = drafts.length ? drafts : [this.createBlank()];
  }
}
