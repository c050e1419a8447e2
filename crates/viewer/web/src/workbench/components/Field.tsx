import type { ComponentChildren, JSX } from "preact";

import type { Control } from "../wireTypes";

interface Props {
  label: string;
  /** Lets the button of a diagnostic lead here. */
  control?: Control;
  /** The input or select element. */
  children: ComponentChildren;
}

export function Field({ label, control, children }: Props): JSX.Element {
  return (
    <label class="field" data-control={control}>
      <span>{label}</span>
      {children}
    </label>
  );
}
