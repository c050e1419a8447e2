import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import { designatorImage } from "../../shared/designator";
import type { DesignatorSymbol } from "../../shared/pageTypes";

/** A tag with its augmentations, drawn by the same code as on the 3D page. */
export function DesignatorImage({ symbols }: { symbols: DesignatorSymbol[] }): JSX.Element {
  const containerRef = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const label = symbols.map(([, text]) => text).join(" ");
    containerRef.current?.replaceChildren(designatorImage(symbols, label));
  }, [symbols]);
  return <div ref={containerRef} />;
}
