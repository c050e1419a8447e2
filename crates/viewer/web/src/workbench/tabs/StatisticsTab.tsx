import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { Button } from "../components/Button";
import { Checkbox } from "../components/Checkbox";
import { FieldRow } from "../components/FieldRow";
import { Hint } from "../components/Hint";
import { TextField } from "../components/TextField";
import { WholeNumberField } from "../components/WholeNumberField";
import { parseWholeNumber, trimmedOrNull } from "../fieldValues";
import { useStableObject } from "../hooks/useStableObject";
import { useSession, useTabHandlers } from "../part/context";
import { DocumentPreview } from "../part/DocumentPreview";
import { type ChosenDocument, PreviewLoader } from "../part/previewLoader";

const SUBGROUP_LABEL = "Subgroup size";

export function StatisticsTab(): JSX.Element {
  const session = useSession();
  const tag = useSignal("");
  const lot = useSignal("");
  const subgroupSize = useSignal("1");
  const isPooled = useSignal(false);

  function readForm(): ChosenDocument {
    return {
      content: {
        kind: "statistics",
        tag: trimmedOrNull(tag.value),
        lot: trimmedOrNull(lot.value),
        subgroup: parseWholeNumber(SUBGROUP_LABEL, subgroupSize.value),
        isPooled: isPooled.value,
      },
      nameSuffix: "-capability",
    };
  }

  function colorByPpk(): void {
    session.coloring.value = { hasPpk: true };
    session.goToTab("characteristics");
  }

  const preview = useStableObject(() => new PreviewLoader(session, readForm));
  useTabHandlers({ load: () => preview.refresh() });

  return (
    <DocumentPreview loader={preview} formats={["pdf", "xlsx", "html"]}>
      <h2>Statistics</h2>
      <Hint>Capability indices and control charts for each instance, least capable first.</Hint>
      <FieldRow>
        <TextField label="Filter by tag" value={tag} placeholder="PC004 or PC004.2" />
        <TextField label="Filter by lot" value={lot} />
      </FieldRow>
      <WholeNumberField label={SUBGROUP_LABEL} control="subgroupSizeField" value={subgroupSize} />
      <Checkbox label="Pool the features of a pattern into one series" checked={isPooled} />
      <FieldRow>
        <Button onClick={colorByPpk}>
          Color the {session.part.value.isDrawing ? "balloons" : "model"} by Ppk, using all results
        </Button>
      </FieldRow>
    </DocumentPreview>
  );
}
