import type { JSX } from "preact";

import { ActionButton } from "../../components/ActionButton";
import { useSession } from "../../part/context";

type DownloadKind = "bill" | "export" | "page" | "measurements";

const DOWNLOADS: { label: string; kind: DownloadKind; fileSuffix: string }[] = [
  { label: "Characteristics (Excel)", kind: "bill", fileSuffix: ".xlsx" },
  { label: "Characteristics (CSV)", kind: "bill", fileSuffix: ".csv" },
  { label: "Tagged model (QIF)", kind: "export", fileSuffix: ".tagged.qif" },
  { label: "3D page to share (HTML)", kind: "page", fileSuffix: ".html" },
  { label: "Part geometry (STL)", kind: "export", fileSuffix: ".stl" },
  { label: "All measurements (CSV)", kind: "measurements", fileSuffix: "-results.csv" },
  { label: "All measurements (QIF)", kind: "measurements", fileSuffix: "-results.qif" },
];

const BALLOON_STYLES = [
  { label: "Ballooned drawing (PDF)", hasCircles: false },
  { label: "Ballooned drawing with round balloons (PDF)", hasCircles: true },
];

export function OtherDownloads(): JSX.Element {
  const session = useSession();
  return (
    <>
      <h2>Other downloads</h2>
      <ul>
        {session.part.value.isDrawing &&
          BALLOON_STYLES.map(({ label, hasCircles }) => (
            <li key={label}>
              <ActionButton
                variant="link"
                action={() =>
                  session.download(
                    { kind: "ballooned_drawing", hasCircles, part: null },
                    ".ballooned.pdf",
                  )
                }
              >
                {label}
              </ActionButton>
            </li>
          ))}
        {DOWNLOADS.map(({ label, kind, fileSuffix }) => (
          <li key={label}>
            <ActionButton variant="link" action={() => session.download({ kind }, fileSuffix)}>
              {label}
            </ActionButton>
          </li>
        ))}
      </ul>
    </>
  );
}
