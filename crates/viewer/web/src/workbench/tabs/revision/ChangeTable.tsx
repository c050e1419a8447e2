import type { JSX } from "preact";

import { Badge } from "../../components/Badge";
import { Button } from "../../components/Button";
import { TextWithSymbols } from "../../components/TextWithSymbols";
import { type Column, Table } from "../../components/Table";
import type { RevisionChange } from "../../wireTypes";
import { ChangeDetails } from "./ChangeDetails";
import { type Comparison, OUTCOME_ORDER, type RevisionReview } from "./revisionReview";

/** In an assembly, the part number comes first: `1A3456; PC002`. */
function qualifiedTag({ part, tag }: RevisionChange): string {
  return part === null ? tag : `${part}; ${tag}`;
}

interface Props {
  comparison: Comparison;
  review: RevisionReview;
}

export function ChangeTable({ comparison, review }: Props): JSX.Element {
  const isDecided = (change: RevisionChange): boolean =>
    comparison.decidedTags.has(qualifiedTag(change));
  // A tag that the user has just decided stays at the top, among the undecided ones.
  const sortRank = (change: RevisionChange): number =>
    isDecided(change) ? 0 : OUTCOME_ORDER.indexOf(change.outcome);

  function showInModels(change: RevisionChange): void {
    const oldTag = change.outcome === "added" ? "" : qualifiedTag(change);
    review.showInModels(oldTag, change.annotation_id ?? change.candidates[0]?.annotation_id);
  }

  const columns: Column<RevisionChange>[] = [
    {
      heading: "Tag",
      cell: (change) => (
        <Button variant="link" onClick={() => showInModels(change)}>
          {qualifiedTag(change)}
        </Button>
      ),
    },
    { heading: "Outcome", cell: ({ outcome }) => <Badge color={outcome}>{outcome}</Badge> },
    { heading: "Old", cell: (change) => <TextWithSymbols text={change.old ?? ""} /> },
    { heading: "New", cell: (change) => <TextWithSymbols text={change.new ?? ""} /> },
    {
      heading: "Details",
      cell: (change) => (
        <ChangeDetails
          key={qualifiedTag(change)}
          change={change}
          isDecided={isDecided(change)}
          review={review}
        />
      ),
    },
  ];
  return (
    <Table
      label="Changes"
      rows={comparison.changes.toSorted((a, b) => sortRank(a) - sortRank(b))}
      columns={columns}
    />
  );
}
