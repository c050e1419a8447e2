import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { Checkbox } from "../../components/Checkbox";
import { FieldRow } from "../../components/FieldRow";
import { Form } from "../../components/Form";
import { Hint } from "../../components/Hint";
import { TextField } from "../../components/TextField";
import { type LengthUnit, UnitField } from "../../components/UnitField";
import { trimmedOrNull } from "../../fieldValues";
import { useOnChange } from "../../hooks/useOnChange";
import type { UnreadAnnotation } from "../../wireTypes";
import { formatAnnotation, useEditor } from "./editor";
import { FacePicker } from "./FacePicker";
import { Panel } from "./Panel";
import { type ProposalChoice, Proposals } from "./Proposals";
import { RequirementInput } from "./RequirementInput";

interface Props {
  /** The unread annotations that the new characteristic resolves, if any. */
  annotations: UnreadAnnotation[];
}

export function AddPanel({ annotations }: Props): JSX.Element {
  const editor = useEditor();
  const requirement = useSignal("");
  const faceIds = useSignal<string[]>([]);
  const proposal = useSignal<ProposalChoice | undefined>(undefined);
  const isInstancePerFace = useSignal(false);
  const sourceDocument = useSignal("");
  const clause = useSignal("");
  const unit = useSignal<LengthUnit | null>(null);
  const isReferenceOnly = useSignal(false);

  function leavePanel(): void {
    if (annotations.length) editor.openPanel({ kind: "unread" });
    else editor.closePanel();
  }

  useOnChange(editor.modelHash.value, () => {
    if (annotations.length) leavePanel();
    else faceIds.value = [];
  });

  /** Replaces the callout at the start of the text, and keeps a tolerance that was typed after it. */
  function chooseProposal(choice: ProposalChoice | undefined): void {
    const text = requirement.value;
    const oldCallout = proposal.value?.callout;
    // A value that was edited belongs to the old choice, and must not stay on other faces.
    const rest =
      oldCallout && text.startsWith(`${oldCallout} `) ? text.slice(oldCallout.length) : " ";
    if (choice) requirement.value = choice.callout + rest;
    else if (oldCallout) requirement.value = "";
    proposal.value = choice;
  }

  useOnChange(`${faceIds.value.join()} ${unit.value}`, () => chooseProposal(undefined));

  async function add(): Promise<void> {
    const { tag = "" } = await editor.session.edit(
      {
        kind: "add",
        text: requirement.value,
        faces: { ids: faceIds.value, model: editor.modelHash.value },
        isEach: isInstancePerFace.value && !proposal.value,
        proposal: proposal.value?.kind ?? null,
        unit: unit.value,
        isGeneral: isReferenceOnly.value,
        document: trimmedOrNull(sourceDocument.value),
        clause: trimmedOrNull(clause.value),
        standsFor: annotations.map((annotation) => annotation.annotation_id),
      },
      (response) => `Added ${response.tag}, ${response.read}`,
    );
    leavePanel();
    editor.pageLoader.page.value?.selectTag(tag);
  }

  return (
    <Panel title="Add a characteristic" hasUnsavedInput={requirement.value !== ""}>
      <Form submitLabel="Add" onSubmit={add} onCancel={leavePanel}>
        {annotations.length > 0 && (
          <p class="subject">For {annotations.map(formatAnnotation).join(", ")}</p>
        )}
        <Hint>
          Type a dimension or a feature control frame as it appears on a drawing. Any other text
          becomes a note that is inspected as pass or fail.{" "}
          {editor.session.part.value.isDrawing
            ? "To give it a balloon, use “Add a callout” above the sheet instead."
            : "Or click one or two faces, to get their dimension from the model."}
        </Hint>
        <RequirementInput text={requirement} />
        <FacePicker faceIds={faceIds} relatedFaceIds={proposal.value?.faceIds}>
          <Proposals
            faceIds={faceIds.value}
            unit={unit.value}
            chosen={proposal.value}
            onChoose={chooseProposal}
          />
          {!proposal.value && (
            <Checkbox label="Inspect each face separately" checked={isInstancePerFace} />
          )}
        </FacePicker>
        <FieldRow>
          <TextField label="Document" value={sourceDocument} />
          <TextField label="Clause" value={clause} />
          <UnitField value={unit} defaultLabel="Part’s unit" />
        </FieldRow>
        <Checkbox label="For reference only (not inspected)" checked={isReferenceOnly} />
      </Form>
    </Panel>
  );
}
