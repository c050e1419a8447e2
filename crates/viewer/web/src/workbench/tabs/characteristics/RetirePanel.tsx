import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import type { RowSelection } from "../../../shared/hosting";
import { Alert } from "../../components/Alert";
import { Form } from "../../components/Form";
import { Hint } from "../../components/Hint";
import { TextField } from "../../components/TextField";
import { trimmedOrNull } from "../../fieldValues";
import { useOnChange } from "../../hooks/useOnChange";
import { formatTags, useEditor } from "./editor";
import { Panel } from "./Panel";

function selectionKey({ rows, instanceTag }: RowSelection): string {
  return JSON.stringify([rows.map((row) => [row.uuid, row.isRetired, row.part]), instanceTag]);
}

/** Retires the selected characteristics, or restores them if all are retired. */
export function RetirePanel(): JSX.Element {
  const editor = useEditor();
  const reason = useSignal("");
  const selection = editor.selection.value;

  // The panel starts over for a different selection, so that a reason cannot carry over to it.
  useOnChange(selectionKey(selection), () => {
    const canEdit = selection.rows.length > 0 && selection.rows.every((row) => row.part === null);
    if (canEdit) editor.openPanel({ kind: "retire" });
    else editor.closePanel();
  });

  const isRestoring = selection.rows.every((row) => row.isRetired);
  const rows = selection.rows.filter((row) => row.isRetired === isRestoring);
  // Only a characteristic that was added by hand can lose one instance and keep the others.
  const canRetireInstance = !isRestoring && rows[0]?.isAdded && rows[0].instances.length > 1;
  const instanceTag = canRetireInstance ? selection.instanceTag : undefined;
  const isRemoving = !isRestoring && !instanceTag && editor.selectedCallouts.length === rows.length;
  const verb = isRestoring ? "Restore" : isRemoving ? "Remove" : "Retire";
  const tagsText = instanceTag ?? formatTags(rows);

  async function submit(): Promise<void> {
    const tags = instanceTag ? [instanceTag] : rows.map((row) => row.name);
    const fields = { tags, reason: trimmedOrNull(reason.value) };
    await editor.session.edit(
      isRemoving
        ? { kind: "drawing", edit: { action: "remove_callouts", ...fields } }
        : { kind: isRestoring ? "restore" : "retire", ...fields },
      `${verb}d ${tagsText}.`,
    );
    editor.closePanel();
  }

  return (
    <Panel title={verb}>
      <Form submitLabel={verb} onSubmit={submit}>
        <p class="subject">
          {verb} {tagsText}
        </p>
        <Hint>
          {isRestoring
            ? "A restored characteristic keeps its original tag and UUID."
            : "A retired characteristic is left out of plans and reports. Its tag number is never reused."}
        </Hint>
        {isRemoving && (
          <Hint>Its balloon leaves the drawing, and its row stays in the list as retired.</Hint>
        )}
        {!isRestoring && !isRemoving && rows.some((row) => !row.isAdded) && (
          <Alert>The model still contains this requirement.</Alert>
        )}
        <TextField
          label="Reason"
          control="reasonField"
          value={reason}
          placeholder={rows.some((row) => row.isReleased) ? "Required after release" : undefined}
        />
      </Form>
    </Panel>
  );
}
