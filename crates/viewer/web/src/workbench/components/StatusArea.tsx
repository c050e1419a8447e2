import type { JSX } from "preact";

import { currentNotice } from "../status/notices";
import { visibleTasks } from "../status/tasks";
import { NoticeView } from "./NoticeView";

/** The progress bars and the notice at the bottom of the window. */
export function StatusArea(): JSX.Element {
  const notice = currentNotice.value;
  return (
    <div class="status">
      <div>
        {visibleTasks.value.map((task) => (
          <p key={task.id} class="task" role="status">
            <progress value={task.fractionDone.value} />
            <span>{task.label.value}…</span>
          </p>
        ))}
      </div>
      {/* The key makes each notice a new element, which a screen reader then announces. */}
      <div>{notice && <NoticeView key={notice} notice={notice} />}</div>
    </div>
  );
}
