import type { Signal } from "@preact/signals";
import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect } from "preact/hooks";

import { Button } from "../../components/Button";
import { Hint } from "../../components/Hint";
import { formatCount } from "../../format";
import { useEditor } from "./editor";

interface Props {
  faceIds: Signal<string[]>;
  /** Faces that are highlighted with the picked ones, such as their pattern. */
  relatedFaceIds?: string[];
  /** More fields for the same box. */
  children?: ComponentChildren;
}

/** While this is mounted, a click on the model picks a face. It is hidden if there is no model. */
export function FacePicker({ faceIds, relatedFaceIds, children }: Props): JSX.Element {
  const { pageLoader, session } = useEditor();
  // The model beside a drawing is only there to look at.
  const page = session.part.value.isDrawing ? undefined : pageLoader.page.value;
  const ids = faceIds.value;

  useLayoutEffect(() => {
    page?.setFacePicking({
      faceIds: ids,
      relatedFaceIds,
      onFaceClick(id) {
        faceIds.value = ids.includes(id) ? ids.filter((other) => other !== id) : [...ids, id];
      },
    });
  }, [page, ids, faceIds, relatedFaceIds]);
  useLayoutEffect(
    () => (): void => pageLoader.page.peek()?.setFacePicking(undefined),
    [pageLoader],
  );

  return (
    <fieldset hidden={!page?.hasModel}>
      <legend>Faces</legend>
      <Hint>
        Click a face on the model to select it. Click it again to remove it. Selecting one half of a
        hole counts as the whole hole.
      </Hint>
      <p role="status">
        {ids.length ? (
          <>
            {formatCount(ids.length, "face")}: {ids.join(", ")}{" "}
            <Button variant="link" onClick={() => (faceIds.value = [])}>
              Clear
            </Button>
          </>
        ) : (
          "No faces are selected."
        )}
      </p>
      {children}
    </fieldset>
  );
}
