import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { Badge } from "../../components/Badge";
import { type Comparison, OUTCOME_ORDER, type RevisionReview } from "./revisionReview";

interface Props {
  comparison: Comparison;
  review: RevisionReview;
}

export function ComparisonToolbar({ comparison, review }: Props): JSX.Element {
  const { changes, retiresUndecided } = comparison;
  const hasUndecided = comparison.undecided > 0;
  return (
    <>
      {OUTCOME_ORDER.map((outcome) => {
        const count = changes.filter((change) => change.outcome === outcome).length;
        return (
          count > 0 && (
            <Badge key={outcome} color={outcome}>
              {count} {outcome}
            </Badge>
          )
        );
      })}
      <span class="flexible-space" />
      {(hasUndecided || retiresUndecided) && (
        <ActionButton action={() => review.toggleRetireUndecided()}>
          {retiresUndecided
            ? "Review the undecided tags again"
            : "Retire all undecided tags and assign new ones"}
        </ActionButton>
      )}
      <ActionButton action={() => review.cancel()}>Cancel</ActionButton>
      <ActionButton
        variant="primary"
        disabled={hasUndecided}
        title={hasUndecided ? "Resolve the undecided tags first" : undefined}
        action={() => review.accept()}
      >
        Accept the revision
      </ActionButton>
    </>
  );
}
