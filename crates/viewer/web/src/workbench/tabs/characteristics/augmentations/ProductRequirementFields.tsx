import type { JSX } from "preact";
import { useId } from "preact/hooks";

import { FieldRow } from "../../../components/FieldRow";
import { TextField } from "../../../components/TextField";
import { useSession } from "../../../part/context";
import type { ProductRequirementDraft } from "./drafts";

export function ProductRequirementFields({
  draft,
}: {
  draft: ProductRequirementDraft;
}): JSX.Element {
  const { requirements: productRequirements } = useSession().part.value;
  const suggestionsId = useId();
  return (
    <FieldRow>
      <TextField label="Requirement ID" value={draft.id} placeholder="REQ-7" list={suggestionsId} />
      <TextField label="Link to the source" value={draft.link} placeholder="File name or URL" />
      <datalist id={suggestionsId}>
        {productRequirements.map(({ id, text }) => (
          <option key={id} value={id}>
            {text}
          </option>
        ))}
      </datalist>
    </FieldRow>
  );
}
