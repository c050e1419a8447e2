import type { JSX } from "preact";

import { Field } from "./Field";
import { TextInput, type TextInputProps } from "./TextInput";

export function TextField(props: TextInputProps): JSX.Element {
  return (
    <Field label={props.label}>
      <TextInput {...props} />
    </Field>
  );
}
