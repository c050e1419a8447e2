import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { runAndReportError } from "../status/notices";
import { Button } from "./Button";

interface Props {
  label: string;
  multiple?: boolean;
  onFiles: (files: File[]) => Promise<unknown>;
}

export function FileButton({ label, multiple = false, onFiles }: Props): JSX.Element {
  const inputRef = useRef<HTMLInputElement>(null);

  function handleChange(event: Event): void {
    // Choosing a file is an action, so the form around the button must not see it as an edit.
    event.stopPropagation();
    const input = event.currentTarget as HTMLInputElement;
    const files = [...(input.files ?? [])];
    input.value = "";
    if (files.length) void runAndReportError(() => onFiles(files));
  }

  return (
    <span>
      <Button onClick={() => inputRef.current?.click()}>{label}</Button>
      <input
        ref={inputRef}
        type="file"
        multiple={multiple}
        hidden
        aria-label={label}
        onChange={handleChange}
      />
    </span>
  );
}
