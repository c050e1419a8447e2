import type { JSX } from "preact";

import { DropOverlay } from "./components/DropOverlay";
import { StatusArea } from "./components/StatusArea";
import { currentScreen } from "./router";
import { PartListScreen } from "./screens/PartListScreen";
import { PartScreen } from "./screens/PartScreen";

export function App(): JSX.Element {
  const screen = currentScreen.value;
  return (
    <>
      <div class="screen">
        {screen?.kind === "partList" && (
          <PartListScreen key={screen} listing={screen.listing} reload={screen.reload} />
        )}
        {screen?.kind === "part" && <PartScreen key={screen} session={screen.session} />}
      </div>
      <StatusArea />
      <DropOverlay />
    </>
  );
}
