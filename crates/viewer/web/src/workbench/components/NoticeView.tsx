import type { JSX } from "preact";

import { closeNotice, type Notice } from "../status/notices";
import { Button } from "./Button";
import { CloseButton } from "./CloseButton";
import { DiagnosticList } from "./DiagnosticList";
import { DiagnosticView } from "./DiagnosticView";
import { Sentence } from "./Sentence";

export function NoticeView({ notice }: { notice: Notice }): JSX.Element {
  return (
    <div class={`notice ${notice.kind}`} role={notice.kind === "error" ? "alert" : "status"}>
      {notice.kind === "error" ? (
        <DiagnosticView diagnostic={notice.error} />
      ) : (
        <div>
          <b>
            <Sentence text={notice.message} />
          </b>
          <DiagnosticList warnings={notice.warnings} />
          {notice.action && (
            <p>
              <Button variant="link" onClick={notice.action.onClick}>
                {notice.action.label}
              </Button>
            </p>
          )}
        </div>
      )}
      <CloseButton label="Close" onClick={closeNotice} />
    </div>
  );
}
