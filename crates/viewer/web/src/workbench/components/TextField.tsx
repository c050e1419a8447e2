import type { JSX } from "preact";

import type { Control } from "../wireTypes";
import { Field } from "./Field";
import { TextInput, type TextInputProps } from "./TextInput";

export function TextField({
  control,
  ...props
}: TextInputProps & { control?: Control }): JSX.Element {
  return (
    <Field label={props.label} control={control}>
      <TextInput {...props} />
    </Field>
  );
}
