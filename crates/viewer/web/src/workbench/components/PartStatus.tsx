import type { JSX } from "preact";

import type { PartSummary } from "../wireTypes";
import { Badge } from "./Badge";

export function PartStatus({ part }: { part: PartSummary }): JSX.Element {
  const isDraft = part.drafts === part.characteristics;
  return (
    <span>
      {part.isReleased ? (
        <Badge color="pass">released</Badge>
      ) : (
        <Badge>{isDraft ? "draft" : "changed since release"}</Badge>
      )}
      {part.unread > 0 && <Badge color="open">{part.unread} not read</Badge>}
      {part.toReview > 0 && <Badge color="open">{part.toReview} to review</Badge>}
    </span>
  );
}
