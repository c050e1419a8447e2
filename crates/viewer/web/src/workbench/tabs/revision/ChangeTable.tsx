import type { JSX } from "preact";

import { Badge } from "../../components/Badge";
import { Button } from "../../components/Button";
import { TextWithSymbols } from "../../components/TextWithSymbols";
import { type Column, Table } from "../../components/Table";
import type { RevisionChange } from "../../wireTypes";
import { ChangeDetails } from "./ChangeDetails";
import {
  type Comparison,
  OUTCOME_ORDER,
  qualifiedTag,
  type RevisionReview,
} from "./revisionReview";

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

  const columns: Column<RevisionChange>[] = [
    {
      heading: "Tag",
      cell: (change) => (
        <Button variant="link" onClick={() => review.showChange(change)}>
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
