import type { JSX } from "preact";

import { TextField } from "../../components/TextField";
import type { HeaderField } from "./headerDraft";

export function HeaderFields({ fields }: { fields: HeaderField[] }): JSX.Element {
  return (
    <div class="two-columns">
      {fields.map(({ name, label, text }) => (
        <TextField key={name} label={label} value={text} />
      ))}
    </div>
  );
}
