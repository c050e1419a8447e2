import type { JSX } from "preact";

import { FieldRow } from "../../../components/FieldRow";
import { TextField } from "../../../components/TextField";
import { CodeField } from "./CodeField";
import type { CriticalityDraft } from "./drafts";

export function CriticalityFields({ draft }: { draft: CriticalityDraft }): JSX.Element {
  return (
    <FieldRow>
      <CodeField label="Level" draft={draft.level} />
      <CodeField label="Category" draft={draft.category} />
      <TextField label="Caveat" value={draft.caveat} />
    </FieldRow>
  );
}
