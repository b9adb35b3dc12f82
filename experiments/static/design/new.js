/** Starting a study. */

import { part } from "../runtime/dom.js";
import { upload } from "./server.js";
import { onSubmit } from "./working.js";

for (const form of [part("from-example"), part("from-upload")]) {
  onSubmit(form, async (fields, show) => {
    const { url, note } = await upload("/api/v1/drafts", fields, show);
    if (note) alert(note);
    location.assign(url);
  });
  form.querySelector("button").disabled = false;
}
