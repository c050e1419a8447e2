import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { Form } from "../../components/Form";
import { Hint } from "../../components/Hint";
import { TextWithSymbols } from "../../components/TextWithSymbols";
import { SelectField } from "../../components/SelectField";
import { TextField } from "../../components/TextField";
import { trimmedOrNull } from "../../fieldValues";
import { useStableObject } from "../../hooks/useStableObject";
import { useOnChange } from "../../hooks/useOnChange";
import { useEditor } from "./editor";
import { FacePicker } from "./FacePicker";
import { Panel } from "./Panel";

/**
 * Attaches an instance to faces. The panel stays with the characteristic that was selected when the
 * panel opened.
 */
export function AttachPanel(): JSX.Element {
  const editor = useEditor();
  const {
    rows: [row],
    instanceTag,
  } = useStableObject(() => editor.selection.peek());
  const instances = row?.instances ?? [];
  const instance = useSignal(instances.find(({ tag }) => tag === instanceTag) ?? instances[0]);
  const faceIds = useSignal(instance.value?.entities ?? []);
  const reason = useSignal("");
  useOnChange(editor.modelHash.value, () => editor.closePanel());

  async function attach(): Promise<void> {
    const tag = instance.value?.tag ?? "";
    const faces = { ids: faceIds.value, model: editor.modelHash.value };
    await editor.session.edit(
      { kind: "attach", tag, faces, reason: trimmedOrNull(reason.value) },
      faces.ids.length
        ? `Attached ${tag} to the selected faces.`
        : `Detached ${tag} from all faces.`,
    );
    editor.closePanel();
  }

  return (
    <Panel
      title="Attach to faces"
      hasUnsavedInput={String(faceIds.value) !== String(instance.value?.entities ?? [])}
    >
      <Form submitLabel="Attach" onSubmit={attach}>
        <p class="subject">
          <TextWithSymbols text={`${row?.name}: ${row?.requirement}`} />
        </p>
        {instances.length > 1 && (
          <SelectField
            label="Instance"
            value={instance}
            options={instances.map((value) => ({ value, label: value.tag }))}
            onSelect={() => (faceIds.value = instance.value?.entities ?? [])}
          />
        )}
        {editor.pageLoader.page.value?.hasModel ? (
          <FacePicker faceIds={faceIds} />
        ) : (
          <Hint>This part has no 3D geometry, so there are no faces to attach to.</Hint>
        )}
        {row?.isReleased && (
          <TextField
            label="Reason"
            control="reasonField"
            value={reason}
            placeholder="Required after release"
          />
        )}
      </Form>
    </Panel>
  );
}
