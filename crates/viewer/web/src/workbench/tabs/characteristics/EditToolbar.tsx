import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { Button } from "../../components/Button";
import { partLink } from "../../routes";
import { CalloutButtons, DrawingOrModelSwitch, ReviewButton } from "./drawing/DrawingButtons";
import { useEditor } from "./editor";

const APPLIES_TO_SELECTION_TITLE = "Applies to the selected characteristics";

export function EditToolbar(): JSX.Element {
  const editor = useEditor();
  const part = editor.session.part.value;
  const { rows } = editor.selection.value;
  const onlyRow = rows.length === 1 ? rows[0] : undefined;
  // A row that belongs to a part of this assembly is kept in that part's own ledger.
  const selectedComponent = part.components.find(({ key }) => rows.some((row) => row.part === key));
  const canEdit = rows.length > 0 && !selectedComponent;
  const canAttach = canEdit && !!onlyRow?.isAdded && !onlyRow.isRetired;
  const hasDrawing = !!editor.drawing.view.drawing.value;
  // The review takes the place of the two lists, until only what has no place on a sheet is left.
  const isReviewOpen = editor.drawing.reviewQueue.value.length > 0;
  const retireLabel = hasDrawing ? "Remove…" : "Retire…";
  const canRestore = canEdit && rows.every((row) => row.isRetired);
  const placements =
    editor.pageLoader.contents.value?.places.filter(({ uuid }) => uuid === onlyRow?.uuid) ?? [];

  async function resetPosition(): Promise<void> {
    for (const { uuid, annotation_id } of placements)
      await editor.session.edit(
        { kind: "place", uuid, annotation_id, label: [0, 0] },
        "Reset the position.",
      );
  }

  return (
    <div class="toolbar" role="toolbar" aria-label="Edit">
      <DrawingOrModelSwitch />
      {hasDrawing && <ReviewButton />}
      <Button
        title={APPLIES_TO_SELECTION_TITLE}
        onClick={() => editor.confirmAndOpenPanel({ kind: "augmentations" })}
      >
        Criticality and plan…
      </Button>
      <Button
        title="Applies to one characteristic. You can also double-click its row"
        disabled={!canEdit || !onlyRow || onlyRow.isRetired}
        onClick={() => editor.confirmAndOpenPanel({ kind: "correct" })}
      >
        Correct…
      </Button>
      <Button
        title={
          hasDrawing
            ? "Add a requirement that the drawing does not print. It gets no balloon"
            : "Add a note, dimension or feature control frame, or click faces for their dimensions"
        }
        onClick={() => editor.confirmAndOpenPanel({ kind: "add" })}
      >
        Add a characteristic…
      </Button>
      {!part.isDrawing && (
        <Button
          title="Applies to one characteristic that was added by hand"
          disabled={!canAttach}
          onClick={() => editor.confirmAndOpenPanel({ kind: "attach" })}
        >
          Attach to faces…{" "}
        </Button>
      )}
      <Button
        title={APPLIES_TO_SELECTION_TITLE}
        disabled={!canEdit}
        onClick={() => editor.confirmAndOpenPanel({ kind: "retire" })}
      >
        {canRestore ? "Restore…" : retireLabel}{" "}
      </Button>
      {hasDrawing && <CalloutButtons />}
      {canEdit && onlyRow?.takesBonus && !onlyRow.isRetired && (
        <Button
          title="Say which size gives this tolerance its bonus"
          onClick={() => editor.confirmAndOpenPanel({ kind: "size", tag: onlyRow.name })}
        >
          Tie to a size…
        </Button>
      )}
      {(hasDrawing ? part.unread > 0 && !isReviewOpen : part.annotations.length > 0) && (
        <Button
          variant={part.unread ? "attention" : undefined}
          onClick={() => editor.confirmAndOpenPanel({ kind: "unread" })}
        >
          Annotations not read ({part.unread})…
        </Button>
      )}
      {part.doubtful.length > 0 && !isReviewOpen && (
        <Button
          variant="attention"
          onClick={() => editor.confirmAndOpenPanel({ kind: "doubtful" })}
        >
          Doubtful requirements ({part.doubtful.length})…
        </Button>
      )}
      <Button
        title="The tolerances of the dimensions that have none of their own"
        onClick={() => editor.confirmAndOpenPanel({ kind: "tolerances" })}
      >
        General tolerances…
      </Button>
      <Button
        title="Import a balloon list, an edited characteristics workbook, or product requirements"
        onClick={() => editor.confirmAndOpenPanel({ kind: "import" })}
      >
        Import…
      </Button>
      <Button
        title="Correct the part’s number, name or revision"
        onClick={() => editor.confirmAndOpenPanel({ kind: "part" })}
      >
        Part…{" "}
      </Button>
      {hasDrawing && (
        <Button
          title="Change the drawing’s unit, or attach the part’s model"
          onClick={() => editor.confirmAndOpenPanel({ kind: "drawing" })}
        >
          Unit and model…
        </Button>
      )}
      {placements.length > 0 && (
        <ActionButton action={resetPosition}>Reset tag position</ActionButton>
      )}
      {editor.pageLoader.page.value?.hasModel &&
        !part.isDrawing &&
        !editor.session.coloring.value.hasUncontrolled && (
          <ActionButton
            title="Color the faces that no dimension, geometric tolerance or thread controls"
            action={() => editor.colorUncontrolledFaces()}
          >
            Uncontrolled faces
          </ActionButton>
        )}
      {editor.isColored && (
        <ActionButton action={() => editor.clearColors()}>Clear colors</ActionButton>
      )}
      <span class="flexible-space" />
      {selectedComponent ? (
        <a href={partLink(selectedComponent.ledger)}>
          Open part {selectedComponent.key} to edit its characteristics
        </a>
      ) : (
        <span class="muted" hidden={part.isDrawing}>
          {part.components.length
            ? "To edit a part’s characteristics or move its tags, open that part."
            : "Check several rows to edit them together. Drag a tag to move it."}
        </span>
      )}
    </div>
  );
}
