import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { Button } from "../../../components/Button";
import { EnlargedRegion } from "../../../sheet/EnlargedRegion";
import { sizeOf } from "../../../sheet/rectangles";
import type { Callout } from "../../../wireTypes";
import { useEditor } from "../editor";

/** The width fills the side panel, and leaves room for its scroll bar. */
const WIDTH_PIXELS = 304;
const HEIGHT_PIXELS = 170;
/** A line of text that is this much taller than wide is vertical. One digit is not so slender. */
const MIN_VERTICAL_RATIO = 2.2;

export function EnlargedCallout({ sheet, bounds }: Pick<Callout, "sheet" | "bounds">): JSX.Element {
  const { view } = useEditor().drawing;
  const [width, height] = sizeOf(bounds);
  // A vertical dimension reads from the right of the sheet (ISO 129-1).
  const isTurned = useSignal(height > MIN_VERTICAL_RATIO * width);
  return (
    <div class="enlarged-callout">
      <EnlargedRegion
        view={view}
        sheet={sheet}
        bounds={bounds}
        width={WIDTH_PIXELS}
        height={HEIGHT_PIXELS}
        isTurned={isTurned.value}
      />
      <Button
        variant="small"
        title="Turn the picture by a quarter, for vertical text"
        aria-pressed={isTurned.value}
        onClick={(event) => {
          isTurned.value = !isTurned.value;
          // Enter must go on meaning "confirm", and not press this button again.
          if (event.detail) (event.currentTarget as HTMLElement).blur();
        }}
      >
        Turn
      </Button>
    </div>
  );
}
