import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { Button } from "../../components/Button";
import { Checkbox } from "../../components/Checkbox";
import { FieldRow } from "../../components/FieldRow";
import { Hint } from "../../components/Hint";
import { Sentence } from "../../components/Sentence";
import { type Column, Table } from "../../components/Table";
import { TextField } from "../../components/TextField";
import { formatCount } from "../../format";
import { useOnChange } from "../../hooks/useOnChange";
import type { UnreadAnnotation } from "../../wireTypes";
import { formatAnnotation, useEditor } from "./editor";
import { Panel } from "./Panel";

/** Lists the annotations that could not be read, for the user to add or dismiss. */
export function UnreadPanel(): JSX.Element {
  const editor = useEditor();
  const checkedIds = useSignal<ReadonlySet<string>>(new Set());
  const isAllChecked = useSignal(false);
  const reason = useSignal("");
  const { annotations, model: modelHash } = editor.session.part.value;
  const unresolvedAnnotations = annotations.filter(({ settled }) => !settled);
  const resolvedAnnotations = annotations.filter(({ settled }) => settled);

  function setChecked(targets: UnreadAnnotation[], isChecked: boolean): void {
    const ids = new Set(checkedIds.value);
    for (const { annotation_id: id } of targets) {
      if (isChecked) ids.add(id);
      else ids.delete(id);
    }
    checkedIds.value = ids;
  }

  function uncheckAll(): void {
    checkedIds.value = new Set();
    isAllChecked.value = false;
  }

  // In a different model, the same ids would mean different annotations.
  useOnChange(modelHash, uncheckAll);

  function requireChecked(): UnreadAnnotation[] {
    const checkedAnnotations = unresolvedAnnotations.filter(({ annotation_id: id }) =>
      checkedIds.value.has(id),
    );
    if (!checkedAnnotations.length) throw new Error("Select at least one annotation first.");
    return checkedAnnotations;
  }

  async function addAsCharacteristic(): Promise<void> {
    editor.openPanel({ kind: "add", annotations: requireChecked() });
  }

  async function dismiss(): Promise<void> {
    const ids = requireChecked().map((annotation) => annotation.annotation_id);
    await editor.session.edit(
      { kind: "dismiss", annotations: ids, reason: reason.value.trim() },
      `Dismissed ${formatCount(ids.length, "annotation")}.`,
    );
    uncheckAll();
  }

  const columns: Column<UnreadAnnotation>[] = [
    {
      heading: "",
      cell: (annotation) => (
        <input
          type="checkbox"
          aria-label={`Select ${annotation.annotation_id}`}
          hidden={!!annotation.settled}
          checked={checkedIds.value.has(annotation.annotation_id)}
          onInput={(event) => setChecked([annotation], event.currentTarget.checked)}
        />
      ),
    },
    {
      heading: "Annotation",
      cell: (annotation) => (
        <div>
          <Button
            variant="link"
            title="Show it on the model, if the model has graphics for it"
            onClick={() => editor.pageLoader.page.value?.selectAnnotation(annotation.annotation_id)}
          >
            {formatAnnotation(annotation)}
          </Button>
          <Hint>
            <Sentence
              text={annotation.settled ?? `${annotation.reason} (line ${annotation.line})`}
            />
          </Hint>
        </div>
      ),
    },
  ];
  return (
    <Panel title="Annotations not read" hasUnsavedInput={checkedIds.value.size > 0}>
      <div class="form">
        <Hint>
          hextag could not read these annotations of the model, so they have no tags. Add each one
          as a characteristic, or dismiss it with a reason.
        </Hint>
        <Checkbox
          label="Select all"
          checked={isAllChecked}
          onToggle={(isChecked) => setChecked(unresolvedAnnotations, isChecked)}
        />
        <div class="unread">
          <Table
            label="Annotations not read"
            rows={[...unresolvedAnnotations, ...resolvedAnnotations]}
            columns={columns}
          />
        </div>
        <FieldRow>
          <ActionButton action={addAsCharacteristic}>Add as a characteristic…</ActionButton>
        </FieldRow>
        <FieldRow>
          <TextField
            label="Reason for dismissing"
            control="reasonField"
            value={reason}
            placeholder="Centerline, not a requirement"
          />
          <ActionButton action={dismiss}>Dismiss</ActionButton>
        </FieldRow>
      </div>
    </Panel>
  );
}
