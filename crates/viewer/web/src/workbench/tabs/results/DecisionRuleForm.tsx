import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { FieldRow } from "../../components/FieldRow";
import { Form } from "../../components/Form";
import { Hint } from "../../components/Hint";
import { SelectField, type SelectOption } from "../../components/SelectField";
import { TextField } from "../../components/TextField";
import { trimmedOrNull } from "../../fieldValues";
import { useStableObject } from "../../hooks/useStableObject";
import { useSession } from "../../part/context";
import type { DecisionRuleKind } from "../../wireTypes";
import { PlanFile } from "../plan/planFile";
import { PlanFileField } from "../plan/PlanFileField";

const RULE_OPTIONS: SelectOption<DecisionRuleKind>[] = [
  { value: "simple", label: "Simple acceptance" },
  { value: "rounding", label: "Round to the drawing’s places (ASTM E29)" },
  { value: "guard-band", label: "Guard band (ISO 14253-1)" },
];

/** Shows the part's decision rule, and lets the user change it. */
export function DecisionRuleForm(): JSX.Element {
  const session = useSession();
  const rule = session.part.value.decisionRule;
  const isEditing = useSignal(false);
  const kind = useSignal(rule.kind);
  const uncertainties = useSignal("");
  const reason = useSignal("");
  const equipment = useStableObject(() => new PlanFile());

  async function startEditing(): Promise<void> {
    await equipment.load();
    const paths = equipment.availablePaths.value;
    equipment.selectedPath.value =
      paths.find((path) => path.split("/").at(-1) === rule.equipment) ?? null;
    kind.value = rule.kind;
    uncertainties.value = rule.uncertainties.join("; ");
    reason.value = "";
    isEditing.value = true;
  }

  function stopEditing(): void {
    isEditing.value = false;
  }

  const isGuardBand = kind.value === "guard-band";

  async function save(): Promise<void> {
    const figures = uncertainties.value.split(";").filter((figure) => figure.trim());
    await session.edit(
      {
        kind: "decision_rule",
        rule: kind.value,
        uncertainties: isGuardBand ? figures : [],
        equipment: isGuardBand ? equipment.selectedPath.value : null,
        reason: trimmedOrNull(reason.value),
      },
      "Saved the decision rule.",
    );
    stopEditing();
  }

  if (!isEditing.value)
    return (
      <FieldRow>
        <ActionButton action={startEditing}>Decision rule…</ActionButton>
        <Hint>New results are judged by {rule.description}.</Hint>
      </FieldRow>
    );
  return (
    <Form submitLabel="Save the rule" onSubmit={save} onCancel={stopEditing}>
      <SelectField label="Decision rule" options={RULE_OPTIONS} value={kind} />
      {isGuardBand && (
        <>
          <TextField
            label="Expanded uncertainty"
            control="uncertaintyField"
            value={uncertainties}
            placeholder="0.004 mm; 0.05 deg; PC002=0.002 mm"
          />
          <PlanFileField
            label="Equipment list"
            planFile={equipment}
            onUploaded={() => Promise.resolve()}
          />
          <Hint>
            A value takes the uncertainty of its tag, or else the accuracy of its device in the
            list, or else the uncertainty of the part. With none of these, it cannot pass.
          </Hint>
        </>
      )}
      <TextField
        label="Reason for the change"
        control="reasonField"
        value={reason}
        placeholder="Required after release"
      />
      <Hint>Results that are stored already keep their rule and their verdicts.</Hint>
    </Form>
  );
}
