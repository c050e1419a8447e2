import type { ComponentChildren, JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { CloseButton } from "../../components/CloseButton";
import { type PanelState, useEditor } from "./editor";

interface Props extends PanelState {
  title: string;
  children: ComponentChildren;
}

/** The contents of the side panel beside the 3D page. Its first text box gets the focus. */
export function Panel({ title, hasUnsavedInput, dropTarget, children }: Props): JSX.Element {
  const editor = useEditor();
  const headingRef = useRef<HTMLHeadingElement>(null);

  useLayoutEffect(() => {
    editor.panelState = { hasUnsavedInput, dropTarget };
    return (): void => {
      editor.panelState = {};
    };
  }, [editor, hasUnsavedInput, dropTarget]);

  useLayoutEffect(() => {
    const sidePanel = headingRef.current?.parentElement;
    const textBox = sidePanel?.querySelector<HTMLElement>("textarea, input[type=text]:enabled");
    (textBox ?? sidePanel)?.focus();
  }, []);

  return (
    <>
      <h2 ref={headingRef}>
        {title}
        <CloseButton label="Close the panel" onClick={() => editor.closePanel()} />
      </h2>
      {children}
    </>
  );
}
