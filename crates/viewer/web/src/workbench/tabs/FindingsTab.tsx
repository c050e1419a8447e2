import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import * as api from "../api/client";
import { Badge } from "../components/Badge";
import { DiagnosticList } from "../components/DiagnosticList";
import { DiagnosticView } from "../components/DiagnosticView";
import { FieldRow } from "../components/FieldRow";
import { Hint } from "../components/Hint";
import { type Column, Table } from "../components/Table";
import { formatCount } from "../format";
import { useSession, useTabHandlers } from "../part/context";
import type { Finding, FindingsResponse } from "../wireTypes";

const SEVERITIES: Finding["severity"][] = ["error", "warning", "note"];
const BADGE_COLOR_BY_SEVERITY = { error: "fail", warning: "open", note: undefined };

const COLUMNS: Column<Finding>[] = [
  {
    heading: "",
    cell: ({ severity }) => <Badge color={BADGE_COLOR_BY_SEVERITY[severity]}>{severity}</Badge>,
  },
  {
    heading: "Finding",
    cell: (finding) => (
      <DiagnosticView diagnostic={{ ...finding, place: null }} variant="compact" />
    ),
  },
  {
    heading: "Rule",
    cell: ({ code, clause }) => (
      <div>
        {code}
        <Hint>{clause}</Hint>
      </div>
    ),
  },
  {
    heading: "Location",
    cell: ({ file, line }) => (
      <div>
        {file}
        <Hint>line {line}</Hint>
      </div>
    ),
  },
];

export function FindingsTab(): JSX.Element | null {
  const session = useSession();
  const response = useSignal<FindingsResponse | undefined>(undefined);
  useTabHandlers({
    async load() {
      response.value = await api.getFindings({ ledger: session.ledger });
    },
  });
  if (!response.value) return null;

  const { findings, diagnostics } = response.value;
  const findingsWith = (severity: Finding["severity"]): Finding[] =>
    findings.filter((finding) => finding.severity === severity);
  const countPhrases = SEVERITIES.map((severity) =>
    formatCount(findingsWith(severity).length, severity),
  );
  return (
    <div class="scroll-pane">
      <h2>Standards check of the model and its ledger</h2>
      <FieldRow>{countPhrases.join(", ")}</FieldRow>
      <DiagnosticList warnings={diagnostics} />
      {findings.length > 0 && (
        <Table label="Findings" rows={SEVERITIES.flatMap(findingsWith)} columns={COLUMNS} />
      )}
    </div>
  );
}
