import type { JSX } from "preact";

import { settings } from "../../../api/settings";
import { Checkbox } from "../../../components/Checkbox";
import { FieldRow } from "../../../components/FieldRow";
import { SelectField } from "../../../components/SelectField";
import { TextField } from "../../../components/TextField";
import { CodeField } from "./CodeField";
import { codeOptions, type VerificationPlanDraft } from "./drafts";
import { SAMPLING_TYPES } from "./sampling";
import { SamplingInputField } from "./SamplingInputField";

const METHOD_OPTIONS = [{ value: "", label: "None" }, ...codeOptions(settings.codes.method)];
const SAMPLING_OPTIONS = SAMPLING_TYPES.map((type) => ({ value: type, label: type.label }));

export function VerificationPlanFields({ draft }: { draft: VerificationPlanDraft }): JSX.Element {
  const { sampling } = draft;
  return (
    <div>
      <FieldRow>
        <SelectField label="Method" value={draft.method} options={METHOD_OPTIONS} />
        <SelectField
          label="Sampling"
          value={sampling.type}
          options={SAMPLING_OPTIONS}
          onSelect={() => sampling.resetInputs()}
        />
      </FieldRow>
      <FieldRow>
        {sampling.inputs.value.map((input) => (
          <SamplingInputField key={input.field.label} {...input} />
        ))}
      </FieldRow>
      <FieldRow>
        <CodeField label="Context" draft={draft.context} blankLabel="Always" />
        <TextField label="Detail" value={draft.detail} />
        <Checkbox label="Alternative plan" checked={draft.isAlternative} />
      </FieldRow>
    </div>
  );
}
