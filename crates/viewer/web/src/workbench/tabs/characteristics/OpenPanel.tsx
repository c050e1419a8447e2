import type { JSX } from "preact";

import { AddPanel } from "./AddPanel";
import { AttachPanel } from "./AttachPanel";
import { AugmentationsPanel } from "./AugmentationsPanel";
import { CorrectPanel } from "./CorrectPanel";
import { DoubtfulPanel } from "./DoubtfulPanel";
import { BoxPanel } from "./drawing/BoxPanel";
import { DrawingPanel } from "./drawing/DrawingPanel";
import { JoinPanel, SplitPanel } from "./drawing/RegroupPanels";
import { RenumberPanel } from "./drawing/RenumberPanel";
import { ReviewPanel } from "./drawing/ReviewPanel";
import type { PanelRequest } from "./editor";
import { ImportPanel } from "./ImportPanel";
import { PartPanel } from "./PartPanel";
import { ReleasePanel } from "./ReleasePanel";
import { RetirePanel } from "./RetirePanel";
import { SizePanel } from "./SizePanel";
import { TolerancesPanel } from "./TolerancesPanel";
import { UnreadPanel } from "./UnreadPanel";

export function OpenPanel({ request }: { request: PanelRequest }): JSX.Element {
  switch (request.kind) {
    case "augmentations":
      return <AugmentationsPanel />;
    case "add":
      return <AddPanel annotations={request.annotations ?? []} />;
    case "attach":
      return <AttachPanel />;
    case "correct":
      return <CorrectPanel />;
    case "part":
      return <PartPanel />;
    case "retire":
      return <RetirePanel />;
    case "unread":
      return <UnreadPanel />;
    case "doubtful":
      return <DoubtfulPanel />;
    case "tolerances":
      return <TolerancesPanel />;
    case "size":
      return <SizePanel requestedTag={request.tag} />;
    case "import":
      return <ImportPanel />;
    case "release":
      return <ReleasePanel />;
    case "review":
      return <ReviewPanel />;
    case "box":
      return <BoxPanel sheet={request.sheet} bounds={request.bounds} />;
    case "join":
      return <JoinPanel />;
    case "split":
      return <SplitPanel />;
    case "renumber":
      return <RenumberPanel />;
    case "drawing":
      return <DrawingPanel />;
  }
}
