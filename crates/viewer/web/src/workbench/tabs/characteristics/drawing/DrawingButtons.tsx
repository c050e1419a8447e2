// The buttons that the toolbar of edits has only for a drawing.

import type { JSX } from "preact";

import { Button } from "../../../components/Button";
import { useEditor } from "../editor";

export function ReviewButton(): JSX.Element {
  const editor = useEditor();
  const count = editor.drawing.reviewQueue.value.length;
  return (
    <Button
      variant={count ? "attention" : undefined}
      title="Step through the callouts that need review, and the text that was not read (N)"
      onClick={() => editor.confirmAndOpenPanel({ kind: "review" })}
    >
      Review ({count})…
    </Button>
  );
}

export function CalloutButtons(): JSX.Element {
  const editor = useEditor();
  return (
    <span class="button-group">
      <Button
        title="Make one callout of several"
        onClick={() => editor.confirmAndOpenPanel({ kind: "join" })}
      >
        Join…
      </Button>
      <Button
        title="Make several callouts of one"
        onClick={() => editor.confirmAndOpenPanel({ kind: "split" })}
      >
        Split…
      </Button>
      <Button onClick={() => editor.confirmAndOpenPanel({ kind: "renumber" })}>Renumber…</Button>
    </span>
  );
}

export function DrawingOrModelSwitch(): JSX.Element | null {
  const { drawing } = useEditor();
  if (!drawing.view.drawing.value?.modelName) return null;
  const showModel = (isShown: boolean): void => void (drawing.prefersModel.value = isShown);
  return (
    <span class="button-group" role="group" aria-label="What to show">
      <Button aria-pressed={drawing.isShown} onClick={() => showModel(false)}>
        Drawing
      </Button>
      <Button aria-pressed={!drawing.isShown} onClick={() => showModel(true)}>
        Model
      </Button>
    </span>
  );
}
