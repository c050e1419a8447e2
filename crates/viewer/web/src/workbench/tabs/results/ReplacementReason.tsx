import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { FieldRow } from "../../components/FieldRow";
import { TextField } from "../../components/TextField";
import type { ImportedFile } from "../../wireTypes";
import type { ResultsState } from "./resultsState";

interface Props {
  importedFile: ImportedFile;
  results: ResultsState;
}

/** Asks why the values of an imported file replace failed ones. */
export function ReplacementReason({ importedFile: { id, file }, results }: Props): JSX.Element {
  const reason = useSignal("");
  const save = (): Promise<void> =>
    results.applyChange({ reason: [id, reason.value] }, `Saved the reason for ${file}.`);
  return (
    <FieldRow>
      <TextField
        label={`Why ${file} replaces a failure`}
        control="replacementReasonField"
        value={reason}
      />
      <ActionButton action={save}>Save the reason</ActionButton>
    </FieldRow>
  );
}
