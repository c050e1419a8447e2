import type { JSX } from "preact";

import { Checkbox } from "../../components/Checkbox";
import { FieldRow } from "../../components/FieldRow";
import { Hint } from "../../components/Hint";
import { SelectField } from "../../components/SelectField";
import { TextField } from "../../components/TextField";
import { UnitField } from "../../components/UnitField";
import type { ResultsState } from "./resultsState";

const AUTOMATIC_OPTION = { value: null, label: "Automatic" };

export function ImportSettingsForm({ results }: { results: ResultsState }): JSX.Element {
  const draft = results.importSettings.value;
  const isOpen = results.areImportSettingsOpen;
  return (
    <details open={isOpen.value} onToggle={(event) => (isOpen.value = event.currentTarget.open)}>
      <summary>Import settings</summary>
      <Hint>
        Fill in what the file does not state. These settings apply to the next import only.
      </Hint>
      <FieldRow>
        <TextField label="Serial number" control="serialField" value={draft.serial} />
        <TextField label="Lot" control="lotField" value={draft.lot} />
        <TextField label="Part revision" value={draft.revision} />
        <UnitField value={draft.unit} defaultLabel="As specified" />
        <SelectField
          label="Decimal mark"
          control="decimalMarkField"
          value={draft.decimalMark}
          options={[
            AUTOMATIC_OPTION,
            { value: ".", label: "Point" },
            { value: ",", label: "Comma" },
          ]}
        />
        <SelectField
          label="Date order"
          control="dateOrderField"
          value={draft.isDayFirst}
          options={[
            AUTOMATIC_OPTION,
            { value: true, label: "Day first" },
            { value: false, label: "Month first" },
          ]}
        />
        <TextField label="Reason for replacing failed values" value={draft.reason} />
      </FieldRow>
      <Checkbox
        label="Import a file even if it looks like another part’s"
        control="allowResultsOfOtherPartCheckbox"
        checked={draft.allowsOtherPart}
      />
      <Checkbox
        label="Show how a table’s columns are read before importing it"
        checked={results.alwaysPreviewsTable}
      />
    </details>
  );
}
