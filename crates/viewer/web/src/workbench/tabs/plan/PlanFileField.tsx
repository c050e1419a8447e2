import type { JSX } from "preact";

import { FieldRow } from "../../components/FieldRow";
import { FileButton } from "../../components/FileButton";
import { SelectField } from "../../components/SelectField";
import type { PlanFile } from "./planFile";

interface Props {
  label: string;
  planFile: PlanFile;
  onUploaded: () => Promise<void>;
}

export function PlanFileField({ label, planFile, onUploaded }: Props): JSX.Element {
  async function upload([file]: File[]): Promise<void> {
    if (!file) return;
    await planFile.upload(file);
    await onUploaded();
  }

  const options = planFile.availablePaths.value.map((path) => ({ value: path, label: path }));
  return (
    <FieldRow>
      <SelectField
        label={label}
        value={planFile.selectedPath}
        options={[{ value: null, label: "None" }, ...options]}
      />
      <FileButton label={`Add ${label.toLowerCase()}…`} onFiles={upload} />
    </FieldRow>
  );
}
