import { useSignal } from "@preact/signals";
import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { Alert } from "../../components/Alert";
import { type Column, Table } from "../../components/Table";
import { TextField } from "../../components/TextField";
import { formatCount, formatList, formatSerial } from "../../format";
import type { InspectedPart, PartVerdict } from "../../wireTypes";
import { VerdictBadge } from "./VerdictBadge";

/** The parts that need attention come first. */
const VERDICT_ORDER: PartVerdict[] = ["fail", "incomplete", "pass"];
const MAX_PARTS_WITHOUT_SEARCH = 12;
const MAX_LISTED_TAGS = 5;

interface Props {
  parts: InspectedPart[];
  /** The number of measurements whose file reports a different verdict. */
  disputedCount: number;
  onSelect: (part: InspectedPart) => Promise<void>;
}

export function InspectedParts({ parts, disputedCount, onSelect }: Props): JSX.Element {
  const searchText = useSignal("");
  const hasSearch = parts.length > MAX_PARTS_WITHOUT_SEARCH;
  const query = hasSearch ? searchText.value.trim().toLowerCase() : "";
  const partsWith = (verdict: PartVerdict): InspectedPart[] =>
    parts.filter((part) => part.verdict === verdict);
  const countPhrases = VERDICT_ORDER.map((verdict) => `${partsWith(verdict).length} ${verdict}`);
  const listedParts = VERDICT_ORDER.flatMap(partsWith).filter((part) =>
    formatSerial(part).toLowerCase().includes(query),
  );

  const columns: Column<InspectedPart>[] = [
    {
      heading: "Serial",
      cell: (part) => (
        <ActionButton variant="link" action={() => onSelect(part)}>
          {part.serial}
        </ActionButton>
      ),
    },
    { heading: "Lot", cell: (part) => part.lot },
    { heading: "Verdict", cell: (part) => <VerdictBadge verdict={part.verdict} /> },
    { heading: "Passed", cell: (part) => part.passed },
    { heading: "Failed", cell: (part) => formatList(part.failed, MAX_LISTED_TAGS) },
    {
      heading: "Incomplete",
      cell: (part) =>
        formatList(
          [
            ...(part.holds.length ? [formatCount(part.holds.length, "hold")] : []),
            ...part.undecided,
            ...part.unmeasured,
          ],
          MAX_LISTED_TAGS,
        ),
    },
    { heading: "Revision", cell: (part) => part.revision },
  ];
  return (
    <>
      <h2>
        {formatCount(parts.length, "part")}: {countPhrases.join(", ")}
      </h2>
      {disputedCount > 0 && (
        <Alert>
          For {formatCount(disputedCount, "measurement")}, the results file reports a different
          verdict than hextag calculates.
        </Alert>
      )}
      {hasSearch && <TextField label="Find a serial number or lot" value={searchText} />}
      <div class="limited-height">
        <Table label="Verdicts" rows={listedParts} columns={columns} rowKey={formatSerial} />
      </div>
    </>
  );
}
