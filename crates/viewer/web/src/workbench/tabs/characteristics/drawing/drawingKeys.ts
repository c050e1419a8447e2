// The keys of the Characteristics tab while it shows a drawing.

import type { CharacteristicsEditor } from "../editor";

/** The target may be in the list's frame, whose elements are no instances of this window's classes. */
function targetMatches(event: KeyboardEvent, selector: string): boolean {
  return !!(event.target as Partial<Element>).matches?.(selector);
}

/** Returns whether the key has a use. */
function runShortcut(editor: CharacteristicsEditor, event: KeyboardEvent): boolean {
  const { drawing } = editor;
  const key = event.key.toLowerCase();
  const isReviewing = editor.openPanelRequest.value?.kind === "review";
  if (key === "n" || key === "p") {
    if (!isReviewing) editor.confirmAndOpenPanel({ kind: "review" });
    else if (editor.mayLeavePanel()) drawing.stepReview(key === "n" ? 1 : -1);
    return true;
  }
  if (key === "a") {
    drawing.isDrawingBoxes.value = !drawing.isDrawingBoxes.value;
    return true;
  }
  // A key that is held down must not settle a callout that nobody has seen.
  if (event.repeat) return false;
  const pressesButton = key === "enter" && targetMatches(event, "button, a, summary");
  const isInList = event.view !== window;
  if (isReviewing && !isInList && !pressesButton && drawing.handleReviewKey?.(key)) return true;
  if (key === "escape") {
    if (drawing.isDrawingBoxes.value) drawing.isDrawingBoxes.value = false;
    else if (!isInList && editor.mayLeavePanel()) editor.closePanel();
    return true;
  }
  if (key === "delete" && editor.selectedCallouts.length) {
    editor.confirmAndOpenPanel({ kind: "retire" });
    return true;
  }
  return false;
}

export function handleDrawingKey(editor: CharacteristicsEditor, event: KeyboardEvent): void {
  const isActive = editor.session.activeTab.value === "characteristics" && editor.drawing.isShown;
  const hasModifier = event.ctrlKey || event.metaKey || event.altKey;
  const isTyping = targetMatches(event, "textarea, select, input:not([type=checkbox])");
  if (!isActive || hasModifier || isTyping || event.defaultPrevented) return;
  if (runShortcut(editor, event)) event.preventDefault();
}
