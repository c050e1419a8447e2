import type { JSX } from "preact";

import { Badge } from "../../components/Badge";
import type { MeasurementVerdict, PartVerdict } from "../../wireTypes";

interface Props {
  verdict: PartVerdict | MeasurementVerdict;
  /** Set this for a measurement that is not used in its part's verdict. */
  isGray?: boolean;
}

export function VerdictBadge({ verdict, isGray = false }: Props): JSX.Element {
  const color = verdict === "pass" || verdict === "fail" ? verdict : "open";
  return (
    <Badge color={isGray ? undefined : color}>{verdict === "none" ? "no verdict" : verdict}</Badge>
  );
}
