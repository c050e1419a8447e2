import type { JSX } from "preact";

import { moveBetweenTabs } from "../../shared/tabKeys";

interface Props<Id> {
  tabs: { id: Id; label: string }[];
  activeId: Id;
  onSelect: (id: Id) => void;
}

export function TabBar<Id extends string>({ tabs, activeId, onSelect }: Props<Id>): JSX.Element {
  return (
    <div class="tabs" role="tablist" onKeyDown={moveBetweenTabs}>
      {tabs.map(({ id, label }) => (
        <button
          key={id}
          type="button"
          role="tab"
          aria-selected={id === activeId}
          onClick={() => onSelect(id)}
        >
          {label}
        </button>
      ))}
    </div>
  );
}
