import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

import type { Control } from "../wireTypes";

interface Props {
  label: string;
  /** Lets the button of a diagnostic lead here. */
  control?: Control;
  checked: Signal<boolean>;
  /** Called after the user has changed `checked`. */
  onToggle?: (isChecked: boolean) => void;
}

export function Checkbox({ label, control, checked, onToggle }: Props): JSX.Element {
  return (
    <label class="checkbox" data-control={control}>
      <input
        type="checkbox"
        checked={checked.value}
        onInput={(event) => {
          checked.value = event.currentTarget.checked;
          onToggle?.(checked.value);
        }}
      />
      {label}
    </label>
  );
}
