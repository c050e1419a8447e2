import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

interface Props {
  label: string;
  checked: Signal<boolean>;
  /** Called after the user has changed `checked`. */
  onToggle?: (isChecked: boolean) => void;
}

export function Checkbox({ label, checked, onToggle }: Props): JSX.Element {
  return (
    <label class="checkbox">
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
