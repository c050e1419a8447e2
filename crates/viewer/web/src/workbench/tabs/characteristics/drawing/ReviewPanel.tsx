import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { Button } from "../../../components/Button";
import { FieldRow } from "../../../components/FieldRow";
import { Hint } from "../../../components/Hint";
import { useEditor } from "../editor";
import { Panel } from "../Panel";
import { ReviewStep } from "./ReviewStep";
import { UnitQuestion } from "./UnitQuestion";

/** Steps through the callouts that need review, and the text that was not read. */
export function ReviewPanel(): JSX.Element {
  const editor = useEditor();
  const { view, reviewedCallout } = editor.drawing;
  const isUnitPostponed = useSignal(false);
  const callout = reviewedCallout.value;

  // One answer may settle every callout, so this question comes first.
  if (view.drawing.value?.isUnitUnknown && !isUnitPostponed.value)
    return (
      <Panel title="Review">
        <UnitQuestion />
        <Button variant="link" onClick={() => (isUnitPostponed.value = true)}>
          Decide later
        </Button>
      </Panel>
    );
  if (callout) return <ReviewStep key={callout.id} callout={callout} />;
  return (
    <Panel title="Review">
      <div class="form">
        <p class="subject" role="status">
          Nothing is left to review.
        </p>
        <Hint>
          Look over each sheet once more. If a requirement has no balloon, choose “Add a callout”
          and drag a box around it.
        </Hint>
        <FieldRow>
          <Button onClick={() => editor.openPanel({ kind: "release" })}>Release…</Button>
          <Button onClick={() => editor.closePanel()}>Close</Button>
        </FieldRow>
      </div>
    </Panel>
  );
}
