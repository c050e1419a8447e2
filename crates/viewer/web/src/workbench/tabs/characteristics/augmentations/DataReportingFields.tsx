import type { JSX } from "preact";

import { TextField } from "../../../components/TextField";
import type { DataReportingDraft } from "./drafts";

export function DataReportingFields({ draft }: { draft: DataReportingDraft }): JSX.Element {
  return <TextField label="Data reporting" value={draft.text} placeholder="MDR:X=15,X=30" />;
}
