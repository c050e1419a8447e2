import type { ComponentChildren, JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { Alert } from "../../components/Alert";
import { Badge } from "../../components/Badge";
import { Button } from "../../components/Button";
import { FieldRow } from "../../components/FieldRow";
import { Hint } from "../../components/Hint";
import { TextWithSymbols } from "../../components/TextWithSymbols";
import { Sentence } from "../../components/Sentence";
import { type Column, Table } from "../../components/Table";
import { formatList, formatSerial } from "../../format";
import { useSession } from "../../part/context";
import type { Diagnostic } from "../../status/diagnostic";
import type { InspectedPart, Measurement } from "../../wireTypes";
import { VerdictBadge } from "./VerdictBadge";

const RANK_BY_VERDICT = { fail: 0, none: 1, pass: 2 };
const UNCOUNTED_MEASUREMENT_RANK = 3;
const MAX_LISTED_FEATURES = 2;

function sortRank({ counts, verdict }: Measurement): number {
  return counts ? RANK_BY_VERDICT[verdict] : UNCOUNTED_MEASUREMENT_RANK;
}

function formatLimits({ lower, upper, unit }: Measurement): string {
  const limits = [];
  if (lower) limits.push(`≥ ${lower}`);
  if (upper) limits.push(`≤ ${upper}`);
  return limits.length ? `${limits.join(", ")} ${unit ?? ""}` : "";
}

function formatNotes({ tag, counts, reason, differs, reported }: Measurement): string {
  const notes = [];
  if (tag && !counts) notes.push("not used for the part’s verdict");
  if (reason) notes.push(reason);
  if (differs) notes.push(`the results file reports ${reported}`);
  return notes.join("; ");
}

const COLUMNS: Column<Measurement>[] = [
  { heading: "Tag", cell: ({ tag, name }) => tag ?? name },
  {
    heading: "Requirement",
    cell: ({ requirement, feature_labels: labels }) => (
      <div>
        <TextWithSymbols text={requirement ?? ""} />
        {labels.length > 0 && <Hint>{formatList(labels, MAX_LISTED_FEATURES)}</Hint>}
      </div>
    ),
  },
  { heading: "Limits", cell: formatLimits },
  { heading: "Result", cell: ({ result }) => <b>{result}</b> },
  {
    heading: "Verdict",
    cell: ({ tag, counts, verdict }) =>
      tag || counts ? (
        <VerdictBadge verdict={verdict} isGray={!counts && verdict !== "fail"} />
      ) : (
        <Badge>unmatched</Badge>
      ),
  },
  {
    heading: "",
    cell(measurement): JSX.Element | null {
      const notes = formatNotes(measurement);
      return notes ? <Sentence text={notes} /> : null;
    },
  },
];

interface Props {
  part: InspectedPart;
  measurements: Measurement[];
  /** Why its values have no verdict. */
  reasons: Diagnostic[];
  /** Shown above the measurements. */
  children: ComponentChildren;
}

export function PartMeasurements({ part, measurements, reasons, children }: Props): JSX.Element {
  const session = useSession();
  const { serial, lot } = part;

  const actions = reasons.flatMap((reason) => reason.actions ?? []);
  const tagsWithoutSize = new Set(
    actions.filter(({ control }) => control === "sizePanel").map(({ tag }) => tag),
  );
  const tieColumn: Column<Measurement> = {
    heading: "",
    cell: ({ tag, counts }) =>
      tag && counts && tagsWithoutSize.has(tag) ? (
        <Button aria-label={`Tie ${tag} to a size`} onClick={() => session.openPanel("size", tag)}>
          Tie to a size…
        </Button>
      ) : null,
  };

  function showOnModel(): void {
    session.coloring.value = { verdicts: { serial, lot } };
    session.goToTab("characteristics");
  }

  function openReport(): void {
    session.serialToReport = { serial, lot };
    session.goToTab("reports");
  }

  return (
    <>
      <h2>
        Serial {formatSerial(part)} <VerdictBadge verdict={part.verdict} />
      </h2>
      <FieldRow>
        <Button onClick={showOnModel}>
          Show on the {session.part.value.isDrawing ? "drawing" : "model"}
        </Button>
        <Button onClick={openReport}>Report…</Button>
        {session.part.value.isDrawing && (
          <ActionButton
            title="The drawing, with its balloons colored by this part’s verdicts"
            action={() =>
              session.download(
                { kind: "ballooned_drawing", hasCircles: false, part: { serial, lot } },
                `-${serial}.ballooned.pdf`,
              )
            }
          >
            Download its ballooned drawing
          </ActionButton>
        )}
      </FieldRow>
      {part.unmeasured.length > 0 && (
        <Alert>
          Not measured against the current requirement: {formatList(part.unmeasured, 5)}.
        </Alert>
      )}
      {children}
      <Table
        key={formatSerial(part)}
        label="Measurements"
        rows={measurements.toSorted((a, b) => sortRank(a) - sortRank(b))}
        columns={tagsWithoutSize.size ? [...COLUMNS, tieColumn] : COLUMNS}
      />
    </>
  );
}
