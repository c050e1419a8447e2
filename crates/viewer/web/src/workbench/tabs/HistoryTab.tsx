import type { JSX } from "preact";

import { Hint } from "../components/Hint";
import { Sentence } from "../components/Sentence";
import { type Column, Table } from "../components/Table";
import { formatCount, formatTime } from "../format";
import { useSession } from "../part/context";
import type { HistoryEvent } from "../wireTypes";
import { MergeForm } from "./MergeForm";

const COLUMNS: Column<HistoryEvent>[] = [
  { heading: "Date", cell: (event) => formatTime(event.time) },
  { heading: "User", cell: (event) => event.user ?? "Unknown" },
  {
    heading: "Change",
    cell: (event) => (
      <div>
        <Sentence text={event.what} />
        {event.changes.map((change, index) => (
          <Hint key={index}>
            <Sentence text={change} />
          </Hint>
        ))}
      </div>
    ),
  },
];

export function HistoryTab(): JSX.Element | null {
  const session = useSession();
  // This tab has no input to keep, and a hidden table would slow down every edit.
  if (session.activeTab.value !== "history") return null;

  const { history, events: eventCount } = session.part.value;
  const omittedCount = eventCount - history.length;
  return (
    <div class="scroll-pane">
      <MergeForm />
      <h2>Change history, newest first</h2>
      <Table label="History" rows={history} columns={COLUMNS} />
      {omittedCount > 0 && (
        <Hint>The history also has {formatCount(omittedCount, "earlier change")}.</Hint>
      )}
    </div>
  );
}
