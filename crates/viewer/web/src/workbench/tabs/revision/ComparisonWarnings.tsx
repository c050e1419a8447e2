import type { Signal } from "@preact/signals";
import type { JSX } from "preact";

import { Alert } from "../../components/Alert";
import { Checkbox } from "../../components/Checkbox";
import { Hint } from "../../components/Hint";
import { Sentence } from "../../components/Sentence";
import { formatCount } from "../../format";
import { partLink } from "../../routes";
import type { CompareResponse } from "../../wireTypes";

interface Props {
  comparison: CompareResponse;
  allowsOtherPart: Signal<boolean>;
}

export function ComparisonWarnings({ comparison, allowsOtherPart }: Props): JSX.Element {
  const { hasResults, isOtherPart, unread, notes, parts: components } = comparison;
  return (
    <>
      {hasResults && (
        <Alert>
          This file contains measurements. To import them, cancel here and drop the file on the
          Results tab.
        </Alert>
      )}
      {isOtherPart && (
        <Alert>
          This looks like a different part, because few of its characteristics match.
          <Checkbox
            label="Treat it as a revision anyway"
            control="allowOtherPartCheckbox"
            checked={allowsOtherPart}
          />
        </Alert>
      )}
      {unread > 0 && (
        <Alert>
          {formatCount(unread, "annotation")} in the new revision could not be read. You can review
          them after you accept the revision.
        </Alert>
      )}
      {notes.map((note, index) => (
        <Hint key={index}>
          <Sentence text={note} />
        </Hint>
      ))}
      {components.length > 0 && (
        <Alert>This also revises the assembly’s parts, so it cannot be undone.</Alert>
      )}
      {components
        .filter(({ undecided }) => undecided > 0)
        .map(({ key, ledger, undecided }) => (
          <Alert key={key}>
            <a href={partLink(ledger ?? "", "revision")}>Part {key}</a> has{" "}
            {formatCount(undecided, "undecided tag")}. Open that part and drop the same file there
            to resolve them first.
          </Alert>
        ))}
    </>
  );
}
