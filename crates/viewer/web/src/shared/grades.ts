// The grades that a shading gives to instances.

import type { Grade, Row, Shading } from "./pageTypes";

export const GRADES_BEST_TO_WORST: Grade[] = ["pass", "open", "fail"];

export function worstGradeIn(shading: Shading | undefined, row: Row): Grade | undefined {
  return GRADES_BEST_TO_WORST.findLast((grade) =>
    row.instances.some(({ uuid }) => shading?.marks[uuid]?.[0] === grade),
  );
}
