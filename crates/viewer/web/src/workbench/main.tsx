// The workbench's entry point.

import { render } from "preact";

import { App } from "./App";
import { startRouter } from "./router";

document.body.replaceChildren();
render(<App />, document.body);
startRouter();
