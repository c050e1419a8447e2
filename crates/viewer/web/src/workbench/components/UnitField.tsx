import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

import { SelectField } from "./SelectField";

export type LengthUnit = "mm" | "in";

interface Props {
  value: Signal<LengthUnit | null>;
  /** Says which unit applies if the user chooses none. */
  defaultLabel: string;
}

export function UnitField({ value, defaultLabel }: Props): JSX.Element {
  return (
    <SelectField
      label="Unit"
      control="unitField"
      value={value}
      options={[
        { value: null, label: defaultLabel },
        { value: "mm", label: "Millimeters" },
        { value: "in", label: "Inches" },
      ]}
    />
  );
}
