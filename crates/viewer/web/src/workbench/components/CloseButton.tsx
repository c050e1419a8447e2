import type { JSX } from "preact";

import { Button } from "./Button";

interface Props {
  label: string;
  title?: string;
  onClick: () => void;
}

export function CloseButton({ label, title, onClick }: Props): JSX.Element {
  return (
    <Button variant="close" aria-label={label} title={title} onClick={onClick}>
      ×
    </Button>
  );
}
