import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { withUploads } from "../../../api/files";
import { ActionButton } from "../../../components/ActionButton";
import { FieldRow } from "../../../components/FieldRow";
import { FileButton } from "../../../components/FileButton";
import { Form } from "../../../components/Form";
import { Hint } from "../../../components/Hint";
import { TextField } from "../../../components/TextField";
import { type LengthUnit, UnitField } from "../../../components/UnitField";
import { useEditor } from "../editor";
import { Panel } from "../Panel";
import { saveDrawingUnit } from "./UnitQuestion";

/** Sets the drawing's unit, and attaches the part's model. */
export function DrawingPanel(): JSX.Element {
  const editor = useEditor();
  const { session, drawing } = editor;
  const unit = useSignal<LengthUnit | null>(null);
  const reason = useSignal("");
  const modelName = drawing.view.drawing.value?.modelName;

  async function saveUnit(): Promise<void> {
    if (unit.value) await saveDrawingUnit(session, unit.value, reason.value);
    editor.closePanel();
  }

  async function attachModel(files: string[]): Promise<void> {
    await session.edit(
      { kind: "drawing", edit: { action: "attach_model", files } },
      files.length ? "Attached the model." : "Detached the model.",
    );
    drawing.prefersModel.value = files.length > 0;
    editor.closePanel();
  }

  const uploadModel = (files: File[]): Promise<void> => withUploads(files, attachModel);
  return (
    <Panel
      title="Unit and model"
      hasUnsavedInput={!!unit.value}
      dropTarget={{ prompt: "Drop the part’s model to attach it", onFiles: uploadModel }}
    >
      <div class="form">
        <fieldset>
          <legend>The drawing’s unit</legend>
          <Form submitLabel="Change the unit" canSubmit={!!unit.value} onSubmit={saveUnit}>
            <Hint>The drawing is read again in this unit. Every callout keeps its tag.</Hint>
            <UnitField value={unit} defaultLabel="Unchanged" />
            <TextField
              label="Reason for the change"
              control="reasonField"
              value={reason}
              placeholder="As in the title block"
            />
          </Form>
        </fieldset>
        <fieldset>
          <legend>The part’s model</legend>
          <Hint>
            Attach a STEP or QIF model to look at it beside the list. The requirements still come
            only from the drawing.
          </Hint>
          {modelName && <p>Attached: {modelName}</p>}
          <FieldRow>
            <FileButton label="Choose a model" multiple onFiles={uploadModel} />
            {modelName && <ActionButton action={() => attachModel([])}>Detach</ActionButton>}
          </FieldRow>
        </fieldset>
      </div>
    </Panel>
  );
}
