import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

import { Alert } from "../../components/Alert";
import { DiagnosticView } from "../../components/DiagnosticView";
import { useStableObject } from "../../hooks/useStableObject";
import { useSession, useTabHandlers } from "../../part/context";
import { PageFrame } from "../../part/PageFrame";
import { handleDrawingKey } from "./drawing/drawingKeys";
import { DrawingPane } from "./drawing/DrawingPane";
import { CharacteristicsEditor, EditorContext } from "./editor";
import { EditToolbar } from "./EditToolbar";
import { OpenPanel } from "./OpenPanel";

/** The model or the drawing with its list of characteristics, and the edits that apply to the selection. */
export function CharacteristicsTab(): JSX.Element {
  const session = useSession();
  const editor = useStableObject(() => new CharacteristicsEditor(session));
  useTabHandlers({
    load: () => editor.load(),
    dropTarget: () => editor.panelState.dropTarget,
    hasUnsavedInput: () => !!editor.panelState.hasUnsavedInput,
  });

  const panelRequest = session.panelRequest.value;
  useLayoutEffect(() => {
    if (!panelRequest) return;
    session.panelRequest.value = undefined;
    if (panelRequest.tag) editor.pageLoader.page.value?.selectTag(panelRequest.tag);
    if (panelRequest.kind === "size")
      editor.confirmAndOpenPanel({ kind: "size", tag: panelRequest.tag });
    // Opening the same panel again would empty its form.
    else if (editor.openPanelRequest.peek()?.kind !== panelRequest.kind)
      editor.confirmAndOpenPanel({ kind: panelRequest.kind });
  }, [session, editor, panelRequest]);

  useLayoutEffect(() => {
    const handleKey = (event: KeyboardEvent): void => handleDrawingKey(editor, event);
    editor.handleListKey = handleKey;
    addEventListener("keydown", handleKey);
    return (): void => removeEventListener("keydown", handleKey);
  }, [editor]);

  const { drawing } = editor;
  const { isDrawing } = session.part.value;
  // While a drawing loads, its place is kept free, so that the list does not jump.
  const isListOnly =
    isDrawing && (drawing.isShown || !drawing.view.drawing.value) && !drawing.error.value;
  const panel = editor.openPanelRequest.value;
  return (
    <EditorContext.Provider value={editor}>
      <EditToolbar />
      {drawing.error.value && (
        <Alert>
          <DiagnosticView diagnostic={drawing.error.value} />
        </Alert>
      )}
      <div class="split">
        <div class="side-panel" tabIndex={-1} hidden={!panel}>
          {panel && <OpenPanel key={panel} request={panel} />}
        </div>
        {drawing.view.drawing.value && <DrawingPane />}
        <PageFrame
          title="The model and its characteristics"
          loader={editor.pageLoader}
          isListOnly={isListOnly}
        />
      </div>
    </EditorContext.Provider>
  );
}
