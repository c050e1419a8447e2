import type { JSX } from "preact";

import { SelectField } from "../../../components/SelectField";
import { TextField } from "../../../components/TextField";
import { WholeNumberField } from "../../../components/WholeNumberField";
import type { SamplingInput } from "./sampling";

export function SamplingInputField({ field, text }: SamplingInput): JSX.Element {
  switch (field.control) {
    case "select":
      return <SelectField label={field.label} value={text} options={field.options} />;
    case "text":
      return <TextField label={field.label} value={text} placeholder={field.placeholder} />;
    case "wholeNumber":
      return <WholeNumberField label={field.label} value={text} minimum={field.minimum} />;
  }
}
