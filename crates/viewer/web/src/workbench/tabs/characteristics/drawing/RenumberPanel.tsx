import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { ActionButton } from "../../../components/ActionButton";
import { Form } from "../../../components/Form";
import { Hint } from "../../../components/Hint";
import { TextField } from "../../../components/TextField";
import { trimmedOrNull } from "../../../fieldValues";
import { useEditor } from "../editor";
import { Panel } from "../Panel";

/** Numbers all balloons in reading order, or gives the selected one another number. */
export function RenumberPanel(): JSX.Element {
  const editor = useEditor();
  const newTag = useSignal("");
  const reason = useSignal("");
  const { rows } = editor.selection.value;
  const tag = rows.length === 1 && rows[0]?.part === null ? rows[0].name : undefined;

  async function renumberAll(): Promise<void> {
    await editor.session.edit(
      { kind: "drawing", edit: { action: "renumber_all" } },
      "The balloons are numbered in reading order.",
    );
    editor.closePanel();
    // The selected tag may now be that of another callout.
    editor.selectWithoutRevealing("");
  }

  async function renumberOne(): Promise<void> {
    const response = await editor.session.edit(
      {
        kind: "renumber",
        tag: tag ?? "",
        newTag: newTag.value.trim(),
        reason: trimmedOrNull(reason.value),
      },
      (response) => `${tag} is now ${response.tag}.`,
    );
    editor.closePanel();
    editor.selectWithoutRevealing(response.tag ?? "");
  }

  return (
    <Panel title="Renumber" hasUnsavedInput={!!newTag.value}>
      <div class="form">
        <fieldset hidden={!editor.drawing.view.drawing.value}>
          {" "}
          <legend>All balloons</legend>
          <Hint>
            Numbers them in reading order, with no gaps. You can do this until the part is released,
            revised or measured.
          </Hint>
          <p>
            <ActionButton action={renumberAll}>Renumber all</ActionButton>
          </p>
        </fieldset>
        <fieldset>
          <legend>{tag ? `Only ${tag}` : "One characteristic"}</legend>
          {tag ? (
            <Form submitLabel="Renumber" canSubmit={!!newTag.value.trim()} onSubmit={renumberOne}>
              <TextField label="New tag" value={newTag} placeholder="One that was never used" />
              <TextField
                label="Reason"
                control="reasonField"
                value={reason}
                placeholder="Required after release"
              />
            </Form>
          ) : (
            <Hint>Select one to give it another number.</Hint>
          )}
        </fieldset>
      </div>
    </Panel>
  );
}
