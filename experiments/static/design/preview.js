/** The way into a preview: it waits for the draft to be built, and goes on to the step. */

import { part } from "../runtime/dom.js";
import { whenBuilt } from "./server.js";
import { attempt } from "./working.js";

const asked = new URLSearchParams(location.search);
const place = { sequence: Number(asked.get("sequence") ?? 1), step: asked.get("step") };

const enter = () =>
  attempt(part("outcome"), async (show) => {
    show("Opening the preview");
    location.replace((await whenBuilt("/previews", place, show)).url);
  });

if (part("agree")) {
  part("agree").onclick = enter;
  part("agree").disabled = false;
} else enter();
