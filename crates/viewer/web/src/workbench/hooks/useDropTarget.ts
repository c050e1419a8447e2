import { useLayoutEffect } from "preact/hooks";

import { type DropTarget, dropTargetFinder } from "../fileDrop";

/** Lets a screen decide what happens to files that are dropped on the window. */
export function useDropTarget(findTarget: () => DropTarget | undefined): void {
  useLayoutEffect(() => {
    dropTargetFinder.value = findTarget;
  });
}
