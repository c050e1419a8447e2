// Files can be dropped anywhere on the window. The open screen decides what happens to them.

import { signal } from "@preact/signals";

export interface DropTarget {
  /** Tells the user what dropping the files will do. */
  prompt: string;
  onFiles: (files: File[]) => Promise<unknown>;
}

/** The open screen sets this with `useDropTarget`. */
export const dropTargetFinder = signal<() => DropTarget | undefined>(() => undefined);

export const isDraggingFiles = signal(false);

/** A frame gets its own drag events, so each frame must call this too. */
export function showDropOverlay(): void {
  isDraggingFiles.value = true;
}
