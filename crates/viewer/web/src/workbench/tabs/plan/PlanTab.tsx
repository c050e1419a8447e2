import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { settings } from "../../api/settings";
import { Checkbox } from "../../components/Checkbox";
import { FieldRow } from "../../components/FieldRow";
import { Hint } from "../../components/Hint";
import { SelectField } from "../../components/SelectField";
import { WholeNumberField } from "../../components/WholeNumberField";
import { parseWholeNumber } from "../../fieldValues";
import { useStableObject } from "../../hooks/useStableObject";
import { useSession, useTabHandlers } from "../../part/context";
import { DocumentPreview } from "../../part/DocumentPreview";
import { type ChosenDocument, PreviewLoader } from "../../part/previewLoader";
import { PlanFile } from "./planFile";
import { PlanFileField } from "./PlanFileField";

const CONTEXT_OPTIONS = settings.codes.context.map(([value, label]) => ({ value, label }));
const PRODUCTION_CONTEXT = "P";
const LOT_SIZE_LABEL = "Lot size";
/** Finds QIF's `Rules` element, which tells a rules file from an equipment list. */
const RULES_ELEMENT = /<(\w+:)?Rules[\s>]/;

export function PlanTab(): JSX.Element {
  const session = useSession();
  const context = useSignal(PRODUCTION_CONTEXT);
  const lotSize = useSignal("");
  const proposesPlans = useSignal(false);
  const equipment = useStableObject(() => new PlanFile());
  const rules = useStableObject(() => new PlanFile());

  function readForm(): ChosenDocument {
    return {
      content: {
        kind: "plan",
        context: context.value,
        lotSize: parseWholeNumber(LOT_SIZE_LABEL, lotSize.value),
        resources: equipment.selectedPath.value,
        rules: rules.selectedPath.value,
        proposes: proposesPlans.value,
      },
      nameSuffix: "-plan",
    };
  }

  const preview = useStableObject(() => new PreviewLoader(session, readForm));

  async function addDroppedFiles(files: File[]): Promise<void> {
    for (const file of files) {
      const planFile = RULES_ELEMENT.test(await file.text()) ? rules : equipment;
      await planFile.upload(file);
      await preview.refresh();
    }
  }

  useTabHandlers({
    async load() {
      await Promise.all([equipment.load(), rules.load()]);
      await preview.refresh();
    },
    dropTarget: () => ({
      prompt: "Drop an equipment list or a rules file",
      onFiles: addDroppedFiles,
    }),
  });

  return (
    <DocumentPreview loader={preview} formats={["qif", "pdf", "xlsx"]}>
      <h2>Measurement plan</h2>
      <Hint>
        The plan gives each instance a method and a sample size. With an equipment list, it also
        assigns a gage that is in calibration and accurate enough.
      </Hint>
      <FieldRow>
        <SelectField label="Context" value={context} options={CONTEXT_OPTIONS} />
        <WholeNumberField label={LOT_SIZE_LABEL} control="lotSizeField" value={lotSize} />
      </FieldRow>
      <PlanFileField label="Equipment" planFile={equipment} onUploaded={() => preview.refresh()} />
      <PlanFileField label="Rules" planFile={rules} onUploaded={() => preview.refresh()} />
      <Checkbox label="Propose a verification plan where there is none" checked={proposesPlans} />
    </DocumentPreview>
  );
}
