import type { JSX } from "preact";

import { FileButton } from "./FileButton";
import { Hint } from "./Hint";

interface Props {
  heading: string;
  hint: string;
  onFiles: (files: File[]) => Promise<unknown>;
}

/** Invites a drop and offers a file button. The drop itself is handled by `DropOverlay`. */
export function DropZone({ heading, hint, onFiles }: Props): JSX.Element {
  return (
    <div class="drop-zone">
      <b>{heading}</b>
      <Hint>{hint}</Hint>
      <FileButton label="Choose files" multiple onFiles={onFiles} />
    </div>
  );
}
