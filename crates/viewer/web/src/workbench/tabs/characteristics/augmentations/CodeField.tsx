import type { JSX } from "preact";

import { SelectField } from "../../../components/SelectField";
import { TextField } from "../../../components/TextField";
import { type CodeDraft, codeOptions, CUSTOM_CODE } from "./drafts";

interface Props {
  label: string;
  draft: CodeDraft;
  /** The label of the option that means no code. */
  blankLabel?: string;
}

export function CodeField({ label, draft, blankLabel = "None" }: Props): JSX.Element {
  const options = [
    { value: "", label: blankLabel },
    ...codeOptions(draft.mbcCodes),
    { value: CUSTOM_CODE, label: "Custom…" },
  ];
  return (
    <div>
      <SelectField label={label} value={draft.code} options={options} />
      {draft.code.value === CUSTOM_CODE && (
        <TextField label={`Custom ${label.toLowerCase()}`} value={draft.customName} />
      )}
    </div>
  );
}
