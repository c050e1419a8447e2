import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { formatDrawingTypes } from "../../api/settings";
import { ActionButton } from "../../components/ActionButton";
import { DropZone } from "../../components/DropZone";
import { FieldRow } from "../../components/FieldRow";
import { SelectField } from "../../components/SelectField";
import type { RevisionReview } from "./revisionReview";

interface Props {
  /** The folder's untagged models. */
  models: string[];
  review: RevisionReview;
}

export function RevisionFileChooser({ models, review }: Props): JSX.Element {
  const selectedModel = useSignal(models[0] ?? "");
  return (
    <div class="narrow">
      <DropZone
        heading="Drop a new revision here to compare it"
        hint={`A drawing as ${formatDrawingTypes()}, or a model as QIF or STEP. Nothing changes until you accept the revision.`}
        onFiles={(files) => review.startWithUploads(files)}
      />
      {models.length > 0 && (
        <FieldRow>
          <SelectField
            label="Or choose a file from the folder"
            value={selectedModel}
            options={models.map((path) => ({ value: path, label: path }))}
          />
          <ActionButton action={() => review.start([selectedModel.value])}>Compare</ActionButton>
        </FieldRow>
      )}
    </div>
  );
}
