import type { JSX } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";

import { Form } from "../../components/Form";
import { formatCount } from "../../format";
import { useStableObject } from "../../hooks/useStableObject";
import { AugmentationFieldset } from "./augmentations/AugmentationFieldset";
import { AugmentationForm } from "./augmentations/augmentationForm";
import { CriticalityFields } from "./augmentations/CriticalityFields";
import { DataReportingFields } from "./augmentations/DataReportingFields";
import { DesignatorPreview } from "./augmentations/DesignatorPreview";
import { ProductRequirementFields } from "./augmentations/ProductRequirementFields";
import { VerificationPlanFields } from "./augmentations/VerificationPlanFields";
import { formatTags, useEditor } from "./editor";
import { Panel } from "./Panel";

/**
 * Edits what MBC calls augmentations: criticality, verification plan, source requirement and data
 * reporting.
 */
export function AugmentationsPanel(): JSX.Element {
  const editor = useEditor();
  const form = useStableObject(() => new AugmentationForm());
  const selection = editor.selection.value;
  const rows = useMemo(
    () => selection.rows.filter((row) => row.part === null && !row.isRetired),
    [selection],
  );
  useLayoutEffect(() => void form.load(rows), [form, rows]);

  async function apply(): Promise<void> {
    const savedTagsText =
      rows.length > 1 ? formatCount(rows.length, "characteristic") : formatTags(rows);
    await editor.session.edit(form.toEdit(), `Saved ${savedTagsText}.`);
    await form.discardEdits();
  }

  return (
    <Panel title="Criticality and plan" hasUnsavedInput={form.editedGroups.length > 0}>
      <Form
        submitLabel={rows.length > 1 ? `Apply to ${rows.length} characteristics` : "Apply"}
        canSubmit={rows.length > 0}
        onSubmit={apply}
      >
        <p class="subject">
          {rows.length
            ? `For ${formatTags(rows)}`
            : "Select one or more characteristics in the list."}
        </p>
        <DesignatorPreview preview={form.preview.value} />
        <AugmentationFieldset
          heading="Criticality"
          form={form}
          group={form.criticalities}
          Fields={CriticalityFields}
        />
        <AugmentationFieldset
          heading="Verification plan"
          form={form}
          group={form.verificationPlans}
          Fields={VerificationPlanFields}
        />
        <AugmentationFieldset
          heading="Source requirement"
          form={form}
          group={form.productRequirements}
          Fields={ProductRequirementFields}
        />
        <AugmentationFieldset
          heading="Data reporting"
          form={form}
          group={form.dataReporting}
          Fields={DataReportingFields}
        />
      </Form>
    </Panel>
  );
}
