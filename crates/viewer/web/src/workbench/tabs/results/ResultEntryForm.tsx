import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { ActionButton } from "../../components/ActionButton";
import { DiagnosticList } from "../../components/DiagnosticList";
import { FieldRow } from "../../components/FieldRow";
import { Hint } from "../../components/Hint";
import { TextWithSymbols } from "../../components/TextWithSymbols";
import { type Column, Table } from "../../components/Table";
import { TextField } from "../../components/TextField";
import type { EntryRow } from "../../wireTypes";
import type { TypedResultsDraft } from "./typedResultsDraft";

function moveBetweenRows(event: KeyboardEvent): void {
  const row = (event.target as HTMLElement).closest("tr");
  let nextRow;
  if (event.key === "Enter" || event.key === "ArrowDown") nextRow = row?.nextElementSibling;
  else if (event.key === "ArrowUp") nextRow = row?.previousElementSibling;
  const input = nextRow?.querySelector("input");
  input?.select();
  input?.focus();
}

interface Props {
  typedResults: TypedResultsDraft;
  onSave: () => Promise<void>;
  onCancel: () => Promise<void>;
}

export function ResultEntryForm({ typedResults, onSave, onCancel }: Props): JSX.Element {
  const formRef = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => formRef.current?.querySelector("input")?.focus(), []);

  const columns: Column<EntryRow>[] = [
    { heading: "Tag", cell: ({ tag }) => tag },
    {
      heading: "Requirement",
      cell: ({ requirement, features }) => (
        <div>
          <TextWithSymbols text={requirement} />
          <Hint>{features}</Hint>
        </div>
      ),
    },
    { heading: "Limits", cell: ({ limits }) => limits },
    {
      heading: "Result",
      cell: ({ tag, uuid, limits, unit }) => (
        <input
          type="text"
          autocomplete="off"
          aria-label={`Result of ${tag}`}
          placeholder={limits ? (unit ?? undefined) : "OK or NOK"}
          defaultValue={typedResults.resultByInstanceUuid.get(uuid) ?? ""}
          onInput={(event) => typedResults.setResult(uuid, event.currentTarget.value)}
        />
      ),
    },
  ];
  return (
    <div ref={formRef} class="form">
      <h2>Enter the results of one part</h2>
      <FieldRow>
        <TextField label="Serial number" value={typedResults.serial} />
        <TextField label="Lot" value={typedResults.lot} />
        <TextField label="Inspector" value={typedResults.inspector} />
        <TextField label="Gage" value={typedResults.gage} />
      </FieldRow>
      <Hint>
        Type a value, a range such as 15.95 to 16.01, or OK or NOK. Leave a result empty if it was
        not measured. Press Enter to go to the next row.
      </Hint>
      <div onKeyDown={moveBetweenRows}>
        <Table
          label="Results to enter"
          rows={typedResults.rows.value}
          columns={columns}
          rowKey={({ uuid }) => uuid}
        />
      </div>
      <TextField
        label="Reason, if a value replaces a failure"
        control="reasonField"
        value={typedResults.reason}
      />
      <div>
        {" "}
        <DiagnosticList warnings={typedResults.warnings.value} />
      </div>
      <FieldRow>
        <ActionButton variant="primary" action={onSave}>
          Save the results
        </ActionButton>
        <ActionButton action={onCancel}>Cancel</ActionButton>
      </FieldRow>
    </div>
  );
}
