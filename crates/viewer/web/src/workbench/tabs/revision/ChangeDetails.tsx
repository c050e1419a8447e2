import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { Button } from "../../components/Button";
import { FieldRow } from "../../components/FieldRow";
import { Hint } from "../../components/Hint";
import { TextWithSymbols } from "../../components/TextWithSymbols";
import { Sentence } from "../../components/Sentence";
import { formatList } from "../../format";
import type { RevisionChange } from "../../wireTypes";
import type { RevisionReview } from "./revisionReview";

const MAX_LISTED_INSTANCES = 8;
const MAX_LISTED_FEATURES = 4;

interface Props {
  change: RevisionChange;
  isDecided: boolean;
  review: RevisionReview;
}

/** Explains one change, and offers the choices for a tag that is undecided. */
export function ChangeDetails({ change, isDecided, review }: Props): JSX.Element {
  const { tag } = change;
  const explanations = [...change.differences, change.reason];
  if (change.measure_again.length)
    explanations.push(`Measure again: ${formatList(change.measure_again, MAX_LISTED_INSTANCES)}`);
  // The tags of an assembly's part are decided on that part's own Revision tab.
  const canDecide = change.part === null;

  return (
    <div>
      {explanations.map((text, index) => (
        <Hint key={index}>
          <Sentence text={text} />
        </Hint>
      ))}
      {isDecided && (
        <ActionButton
          variant="link"
          aria-label={`Undo the choice for ${tag}`}
          action={() => review.decide(tag)}
        >
          Undo this choice
        </ActionButton>
      )}
      {canDecide &&
        change.candidates.map(({ annotation_id: annotationId, requirement, features, reason }) => (
          <FieldRow key={annotationId}>
            <ActionButton
              aria-label={`Match ${tag} to ${annotationId}`}
              action={() => review.decide(tag, { kind: "same", annotationId })}
            >
              Match to this
            </ActionButton>
            <Button
              variant="link"
              aria-label={`Show ${annotationId} for ${tag}`}
              onClick={() => review.showChange(change, annotationId)}
            >
              Show
            </Button>
            <span>
              <TextWithSymbols text={requirement} />
              {features.length > 0 &&
                ` on ${features.slice(0, MAX_LISTED_FEATURES).join(", ")}`}: {reason}
            </span>
          </FieldRow>
        ))}
      {canDecide && change.outcome === "undecided" && (
        <FieldRow>
          <ActionButton
            aria-label={`Mark ${tag} as removed`}
            action={() => review.decide(tag, { kind: "removed" })}
          >
            Mark as removed
          </ActionButton>
        </FieldRow>
      )}
    </div>
  );
}
