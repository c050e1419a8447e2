import type { JSX } from "preact";

import { ActionButton } from "../../../components/ActionButton";
import { Button } from "../../../components/Button";
import { Checkbox } from "../../../components/Checkbox";
import { SheetTabs, ZoomButtons } from "../../../sheet/SheetControls";
import { SheetViewport } from "../../../sheet/SheetViewport";
import { useEditor } from "../editor";
import { SheetMarks } from "./SheetMarks";
import { UnitQuestion } from "./UnitQuestion";

/** The sheet, in the place of the 3D view. */
export function DrawingPane(): JSX.Element {
  const editor = useEditor();
  const { drawing } = editor;
  const { view, isDrawingBoxes } = drawing;
  const panelKind = editor.openPanelRequest.value?.kind;
  return (
    <div class="sheet-pane" hidden={!drawing.isShown}>
      <div class="toolbar" role="toolbar" aria-label="Sheet">
        <ZoomButtons views={[view]} />
        <Button
          title="Drag a box around a callout that has no balloon (A). Or hold Shift while you drag"
          aria-pressed={isDrawingBoxes.value}
          onClick={() => (isDrawingBoxes.value = !isDrawingBoxes.value)}
        >
          Add a callout
        </Button>
        <Checkbox label="Show ignored text" checked={drawing.showsIgnoredTexts} />
        <span class="sheet-hint muted">
          {isDrawingBoxes.value
            ? "Drag a box around a callout. Esc ends this."
            : "Scroll to zoom. Drag the sheet or a balloon to move it."}{" "}
        </span>
        <ActionButton
          title="Download the drawing with its balloons"
          action={() =>
            editor.session.download(
              { kind: "ballooned_drawing", hasCircles: false, part: null },
              ".ballooned.pdf",
            )
          }
        >
          Download PDF
        </ActionButton>
      </div>
      {view.drawing.value?.isUnitUnknown && panelKind !== "review" && (
        <div class="sheet-banner" role="alert">
          <UnitQuestion />
        </div>
      )}
      <SheetViewport
        label="The drawing"
        view={view}
        isDrawingBoxes={isDrawingBoxes.value}
        onBox={(bounds) =>
          editor.confirmAndOpenPanel({ kind: "box", sheet: view.sheetNumber.value, bounds })
        }
        onClick={(id, event) => editor.clickCallout(view.findCallout(id), event)}
      >
        <SheetMarks />
      </SheetViewport>
      <SheetTabs view={view} needsAttention={({ review }) => !!review} />
    </div>
  );
}
