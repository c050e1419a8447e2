import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import type { Row } from "../../../shared/pageTypes";
import { ActionButton } from "../../components/ActionButton";
import { Checkbox } from "../../components/Checkbox";
import { Form } from "../../components/Form";
import { Hint } from "../../components/Hint";
import { TextField } from "../../components/TextField";
import { type LengthUnit, UnitField } from "../../components/UnitField";
import { EnlargedCallout } from "./drawing/EnlargedCallout";
import { GlyphCorrections } from "./drawing/GlyphCorrections";
import { COMPARED_REASON } from "./drawing/drawingState";
import { useEditor } from "./editor";
import { Panel } from "./Panel";
import { RequirementInput } from "./RequirementInput";

/** Corrects what was read of the selected requirement. */
export function CorrectPanel(): JSX.Element {
  const { rows } = useEditor().selection.value;
  const row = rows.length === 1 ? rows[0] : undefined;
  if (!row || row.isRetired || row.part !== null)
    return (
      <Panel title="Correct a requirement">
        <Hint>Select one of this part’s characteristics.</Hint>
      </Panel>
    );
  // The form starts over for another row, so that a text or a reason cannot carry over to it.
  return <CorrectionForm key={`${row.uuid} ${row.requirement}`} row={row} />;
}

function CorrectionForm({ row }: { row: Row }): JSX.Element {
  const editor = useEditor();
  const draft = editor.refusedCorrection?.tag === row.name ? editor.refusedCorrection : undefined;
  const text = useSignal(draft?.text ?? row.requirement);
  const callout = editor.drawing.view.findCallout(row.uuid);
  const reason = useSignal(draft?.reason ?? (callout && !row.isReleased ? COMPARED_REASON : ""));
  const unit = useSignal<LengthUnit | null>(null);
  const isNote = useSignal(false);

  async function correct(): Promise<void> {
    await editor.correct({
      tag: row.name,
      text: text.value,
      unit: unit.value,
      isNote: isNote.value,
      reason: reason.value,
    });
    editor.closePanel();
  }

  async function revert(): Promise<void> {
    await editor.session.edit(
      { kind: "revert", tag: row.name, reason: reason.value },
      `${row.name} is as its source states it.`,
    );
    editor.closePanel();
  }

  return (
    <Panel title="Correct a requirement" hasUnsavedInput={text.value !== row.requirement}>
      <Form submitLabel="Correct" canSubmit={!!text.value.trim()} onSubmit={correct}>
        <p class="subject">Correct {row.name}</p>
        {callout && <EnlargedCallout sheet={callout.sheet} bounds={callout.bounds} />}
        <RequirementInput text={text} submitsOnEnter={!!callout} />
        <Hint>
          It keeps its tag and its measurements, which are judged again. Begin with a count such as
          2X to change the count. Write [25] for a basic dimension, and (25) for a reference one.
        </Hint>
        <UnitField value={unit} defaultLabel="Unchanged" />
        <Checkbox label="It is a note, with no limits" control="noteCheckbox" checked={isNote} />
        <TextField
          label="Reason for correcting"
          control="reasonField"
          value={reason}
          placeholder="As on the drawing"
        />
        {row.isCorrected && <ActionButton action={revert}>Revert to the source</ActionButton>}{" "}
      </Form>
      {callout && <GlyphCorrections callout={callout} />}
    </Panel>
  );
}
