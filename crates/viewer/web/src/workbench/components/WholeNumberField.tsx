import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

import { NOT_A_NUMBER } from "../fieldValues";
import type { Control } from "../wireTypes";
import { Field } from "./Field";

interface Props {
  label: string;
  control?: Control;
  /** The text as typed. Read it with `parseWholeNumber`. */
  value: Signal<string>;
  minimum?: number;
}

export function WholeNumberField({ label, control, value, minimum = 1 }: Props): JSX.Element {
  return (
    <Field label={label} control={control}>
      <input
        type="number"
        min={minimum}
        step={1}
        aria-label={label}
        value={value.value === NOT_A_NUMBER ? "" : value.value}
        onInput={({ currentTarget: input }) => {
          value.value = input.validity.badInput ? NOT_A_NUMBER : input.value;
        }}
      />
    </Field>
  );
}
