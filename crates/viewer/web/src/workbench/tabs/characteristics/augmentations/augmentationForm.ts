// The state of the "Criticality and plan" panel.

import { signal } from "@preact/signals";

import type { Row } from "../../../../shared/pageTypes";
import * as api from "../../../api/client";
import { type Diagnostic, diagnosticFromError } from "../../../status/diagnostic";
import { showSuccess } from "../../../status/notices";
import type { ExplainResponse, LedgerEdit } from "../../../wireTypes";
import { formatTags } from "../editor";
import { AugmentationGroup } from "./augmentationGroup";
import {
  type AugmentationDraft,
  CriticalityDraft,
  DataReportingDraft,
  ProductRequirementDraft,
  VerificationPlanDraft,
} from "./drafts";

export interface ExplanationOrError {
  explanation?: ExplainResponse;
  error?: Diagnostic;
}

/** The link of the source requirement at `index`, if every row has the same one. */
function sharedLink(rows: Row[], index: number): string {
  const link = rows[0]?.links[index];
  return rows.every((row) => row.links[index] === link) ? (link ?? "") : "";
}

export class AugmentationForm {
  readonly productRequirements = new AugmentationGroup(
    "requirement",
    () => new ProductRequirementDraft(),
  );
  readonly criticalities = new AugmentationGroup("criticality", () => new CriticalityDraft());
  readonly verificationPlans = new AugmentationGroup(
    "verification-plan",
    () => new VerificationPlanDraft(),
  );
  readonly dataReporting = new AugmentationGroup("data-reporting", () => new DataReportingDraft());
  readonly rows = signal<Row[]>([]);
  /** While this is true, the groups that are not edited still show the previous rows' values. */
  readonly isLoading = signal(true);
  readonly preview = signal<ExplanationOrError>({});
  /** The groups are in the order in which a designator lists them. */
  private readonly groups: AugmentationGroup<AugmentationDraft>[] = [
    this.productRequirements,
    this.criticalities,
    this.verificationPlans,
    this.dataReporting,
  ];
  /** The last selection that was not empty. */
  private previousRows: Row[] = [];
  private latestLoadNumber = 0;
  private latestPreviewNumber = 0;

  get editedGroups(): AugmentationGroup<AugmentationDraft>[] {
    return this.groups.filter((group) => group.isEdited.value);
  }

  /**
   * Fills the groups that are not edited with the values that `rows` share. Errors go in the
   * preview.
   */
  async load(rows: Row[]): Promise<void> {
    const requestNumber = ++this.latestLoadNumber;
    this.dropEditsMeantForOtherRows(rows);
    this.rows.value = rows;
    this.isLoading.value = true;
    let savedAugmentations;
    try {
      savedAugmentations = await api.explainDesignator({
        text: this.groups.map((group) => group.sharedText(rows)).join(" "),
      });
    } catch (error) {
      this.preview.value = { error: diagnosticFromError(error) };
      return;
    }
    if (requestNumber !== this.latestLoadNumber) return;

    function fill<Draft extends AugmentationDraft>(
      group: AugmentationGroup<Draft>,
      drafts: Draft[],
    ): void {
      if (!group.isEdited.value) group.reset(drafts, rows);
    }
    fill(
      this.productRequirements,
      savedAugmentations.requirement_associations.map(
        (id, index) => new ProductRequirementDraft(id, sharedLink(rows, index)),
      ),
    );
    fill(
      this.criticalities,
      savedAugmentations.criticalities.map((criticality) => new CriticalityDraft(criticality)),
    );
    fill(
      this.verificationPlans,
      savedAugmentations.verification_plans.map((plan) => new VerificationPlanDraft(plan)),
    );
    fill(
      this.dataReporting,
      savedAugmentations.data_reporting.map(({ text }) => new DataReportingDraft(text)),
    );
    this.isLoading.value = false;
    await this.updatePreview();
  }

  markEdited(group: AugmentationGroup<AugmentationDraft>): void {
    group.isEdited.value = true;
    void this.updatePreview();
  }

  /** Loads every group from the rows again. */
  discardEdits(): Promise<void> {
    for (const group of this.groups) group.isEdited.value = false;
    return this.load(this.rows.value);
  }

  toEdit(): LedgerEdit {
    const editedGroups = this.editedGroups;
    if (!editedGroups.length)
      throw new Error("There is nothing to apply. Change at least one field first.");
    const editedRequirements = this.productRequirements.isEdited.value
      ? this.productRequirements.filledDrafts
      : [];
    return {
      kind: "set",
      tags: this.rows.value.map((row) => row.name),
      text: editedGroups.map((group) => group.toNotation()).join(" "),
      replaced: editedGroups.map((group) => group.kind),
      links: editedRequirements.map((draft) => draft.linkEdit()),
    };
  }

  /** What the user entered for one characteristic must not follow them to an unrelated one. */
  private dropEditsMeantForOtherRows(rows: Row[]): void {
    if (!rows.length) return;
    const uuids = new Set(rows.map((row) => row.uuid));
    const isUnrelated =
      this.previousRows.length > 0 && !this.previousRows.some((row) => uuids.has(row.uuid));
    const editedGroups = this.editedGroups;
    if (isUnrelated && editedGroups.length) {
      for (const group of editedGroups) group.reset([], []);
      showSuccess(`Your changes to ${formatTags(this.previousRows)} were not applied.`);
    }
    this.previousRows = rows;
  }

  private async updatePreview(): Promise<void> {
    const requestNumber = ++this.latestPreviewNumber;
    const rows = this.rows.value;
    let preview: ExplanationOrError;
    try {
      const text = this.groups
        .map((group) => (group.isEdited.value ? group.toNotation() : group.sharedText(rows)))
        .join(" ");
      const tag = rows.length === 1 ? rows[0]?.name : "…";
      preview = { explanation: await api.explainDesignator({ text, tag }) };
    } catch (error) {
      preview = { error: diagnosticFromError(error) };
    }
    if (requestNumber === this.latestPreviewNumber) this.preview.value = preview;
  }
}
