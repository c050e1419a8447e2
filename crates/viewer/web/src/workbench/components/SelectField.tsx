import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

import type { Control } from "../wireTypes";
import { Field } from "./Field";

export interface SelectOption<Value> {
  value: Value;
  label: string;
}

interface Props<Value> {
  label: string;
  control?: Control;
  options: SelectOption<NoInfer<Value>>[];
  /** It must hold the value of one of the options. */
  value: Signal<Value>;
  /** Called after the user has changed `value`. */
  onSelect?: () => void;
}

export function SelectField<Value>({
  label,
  control,
  options,
  value,
  onSelect,
}: Props<Value>): JSX.Element {
  function select(index: number): void {
    const option = options[index];
    if (!option) return;
    value.value = option.value;
    onSelect?.();
  }

  const selectedIndex = options.findIndex((option) => option.value === value.value);
  // `input` fires before `change`, so a form that listens for either one sees the new value.
  return (
    <Field label={label} control={control}>
      <select
        aria-label={label}
        value={String(selectedIndex)}
        onInput={(event) => select(event.currentTarget.selectedIndex)}
      >
        {options.map((option, index) => (
          <option key={index} value={index}>
            {option.label}
          </option>
        ))}
      </select>
    </Field>
  );
}
