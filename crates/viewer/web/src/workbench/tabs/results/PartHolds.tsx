import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { DiagnosticList } from "../../components/DiagnosticList";
import { FieldRow } from "../../components/FieldRow";
import { Hint } from "../../components/Hint";
import { type Column, Table } from "../../components/Table";
import { TextField } from "../../components/TextField";
import { formatTime } from "../../format";
import type { Diagnostic } from "../../status/diagnostic";
import type { InspectedPart, PartOverrule } from "../../wireTypes";
import type { ResultsState } from "./resultsState";

interface Props {
  part: InspectedPart;
  /** The part's holds, and why its values have no verdict. */
  reasons: Diagnostic[];
  results: ResultsState;
}

/** `null` stands for the holds on the whole part. */
function describeTarget(tag: string | null): string {
  return tag ?? "the part’s holds";
}

/** What keeps a part from passing, and what a person has overruled. */
export function PartHolds({ part, reasons, results }: Props): JSX.Element {
  const reason = useSignal("");
  const { serial, lot } = part;
  const targets = [...(part.holds.length ? [null] : []), ...part.held];

  async function overrule(tag: string | null): Promise<void> {
    await results.applyChange(
      { overrule: { serial, lot, tag, reason: reason.value } },
      `Overruled ${describeTarget(tag)}.`,
    );
    reason.value = "";
  }

  function removeOverrule({ tag }: PartOverrule): Promise<void> {
    return results.applyChange(
      { overrule: { serial, lot, tag, reason: null } },
      `Removed the overrule of ${describeTarget(tag)}.`,
    );
  }

  const columns: Column<PartOverrule>[] = [
    { heading: "Overruled", cell: ({ tag }) => describeTarget(tag) },
    { heading: "Reason", cell: (overrule) => overrule.reason },
    { heading: "By", cell: ({ user, time }) => `${user ?? "Unknown"}, ${formatTime(time)}` },
    {
      heading: "",
      cell: (overrule) => (
        <ActionButton
          aria-label={`Remove the overrule of ${describeTarget(overrule.tag)}`}
          action={() => removeOverrule(overrule)}
        >
          Remove
        </ActionButton>
      ),
    },
  ];
  return (
    <>
      <DiagnosticList warnings={reasons} />
      {targets.length > 0 && (
        <>
          <FieldRow>
            <TextField label="Reason for overruling" control="overruleField" value={reason} />
            {targets.map((tag) => (
              <ActionButton key={tag ?? ""} action={() => overrule(tag)}>
                Overrule {describeTarget(tag)}
              </ActionButton>
            ))}
          </FieldRow>
          <Hint>Reports print the reason with your name. A value out of limits still fails.</Hint>
        </>
      )}
      {part.overrules.length > 0 && (
        <Table label="Overrules" rows={part.overrules} columns={columns} />
      )}
    </>
  );
}
