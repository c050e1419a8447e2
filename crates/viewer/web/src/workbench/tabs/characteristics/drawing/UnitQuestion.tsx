import type { JSX } from "preact";

import { ActionButton } from "../../../components/ActionButton";
import { FieldRow } from "../../../components/FieldRow";
import type { LengthUnit } from "../../../components/UnitField";
import type { PartSession } from "../../../part/session";
import { useEditor } from "../editor";

export function saveDrawingUnit(
  session: PartSession,
  unit: LengthUnit,
  reason: string,
): Promise<unknown> {
  return session.edit(
    { kind: "drawing", edit: { action: "set_unit", unit, reason } },
    `The drawing’s lengths are now in ${unit === "mm" ? "millimeters" : "inches"}.`,
  );
}

/** Neither answer is the default, because a wrong unit makes every limit wrong. */
export function UnitQuestion(): JSX.Element {
  const { session } = useEditor();
  const answer = (unit: LengthUnit): Promise<unknown> =>
    saveDrawingUnit(session, unit, "the drawing left its unit in doubt");
  return (
    <FieldRow>
      <span>
        <b>hextag is not sure of this drawing’s unit.</b> What are its lengths in?
      </span>
      <span>
        <ActionButton action={() => answer("mm")}>Millimeters</ActionButton>{" "}
        <ActionButton action={() => answer("in")}>Inches</ActionButton>
      </span>
    </FieldRow>
  );
}
