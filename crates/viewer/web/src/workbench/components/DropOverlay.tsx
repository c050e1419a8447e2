import type { JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

import { isFileDrag } from "../../shared/dom";
import { dropTargetFinder, isDraggingFiles, showDropOverlay } from "../fileDrop";
import { runAndReportError } from "../status/notices";

function hideOverlay(): void {
  isDraggingFiles.value = false;
}

function handleDragEnter(event: DragEvent): void {
  if (isFileDrag(event)) showDropOverlay();
}

function handleDragOver(event: DragEvent): void {
  if (isFileDrag(event)) event.preventDefault();
}

function handleDrop(event: DragEvent): void {
  const files = [...(event.dataTransfer?.files ?? [])];
  const target = dropTargetFinder.value();
  hideOverlay();
  if (!files.length) return;
  event.preventDefault();
  if (target) void runAndReportError(() => target.onFiles(files));
}

/**
 * Covers the window while files are dragged over it. A frame would otherwise open the file itself.
 */
export function DropOverlay(): JSX.Element {
  useLayoutEffect(() => {
    const listenerController = new AbortController();
    addEventListener("dragenter", handleDragEnter, { signal: listenerController.signal });
    addEventListener("dragover", handleDragOver, { signal: listenerController.signal });
    addEventListener("drop", handleDrop, { signal: listenerController.signal });
    return (): void => listenerController.abort();
  }, []);

  return (
    <div
      class="drop-overlay"
      hidden={!isDraggingFiles.value}
      onDragLeave={hideOverlay}
      onPointerMove={hideOverlay}
    >
      {isDraggingFiles.value && dropTargetFinder.value()?.prompt}
    </div>
  );
}
