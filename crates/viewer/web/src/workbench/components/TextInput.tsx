import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

export interface TextInputProps {
  label: string;
  value: Signal<string>;
  placeholder?: string;
  /** The id of a `datalist` of suggestions. */
  list?: string;
}

/** A text box whose label only screen readers get. `TextField` shows the label too. */
export function TextInput({ label, value, placeholder, list }: TextInputProps): JSX.Element {
  return (
    <input
      type="text"
      autocomplete="off"
      aria-label={label}
      placeholder={placeholder}
      list={list}
      value={value.value}
      onInput={(event) => (value.value = event.currentTarget.value)}
    />
  );
}
