/** What the design pages ask of the server that takes long: uploads and errands. */

import { Failure, call, csrfToken } from "../requests.js";
import { part } from "../runtime/dom.js";
import { sleep } from "../runtime/retry.js";

/** @import { Json } from "../runtime/apparatus.js" */

const POLL_MS = 500;
const LARGEST_UPLOAD = 255 * 2 ** 20;

/** The address of the draft that this page is about. */
export const draftUrl = (rest = "") => `/api/v1/studies/${part("draft").dataset.slug}/draft${rest}`;

/**
 * Send a form with a file, showing how far it has got. `fetch` cannot tell.
 * @param {string} url
 * @param {FormData} form
 * @param {(label: string, share?: number) => void} show
 * @returns {Promise<Json>}
 */
export function upload(url, form, show) {
  return new Promise((resolve, reject) => {
    const file = form.get("file");
    // The server would cut such a request short, and the browser would not read why.
    if (file instanceof File && file.size > LARGEST_UPLOAD) {
      reject(new Failure(413, { message: `${file.name} is over the limit of 255 MB. Upload less.` }));
      return;
    }
    const request = new XMLHttpRequest();
    request.open("POST", url);
    request.responseType = "json";
    request.setRequestHeader("X-CSRFToken", csrfToken());
    request.upload.onprogress = ({ loaded, total }) => show("Uploading", total ? loaded / total : undefined);
    request.upload.onload = () => show("Checking and storing");
    request.onloadend = () => {
      if (request.status >= 200 && request.status < 300) resolve(request.response);
      else reject(new Failure(request.status, request.response ?? {}));
    };
    show("Uploading", 0);
    request.send(form);
  });
}

/**
 * Resolves when a job has done an errand, and rejects if it could not.
 * @param {Json} errand
 * @param {(errand: Json) => void} onprogress
 */
export async function follow(errand, onprogress) {
  while (errand.state === "queued" || errand.state === "running") {
    onprogress(errand);
    await sleep(POLL_MS);
    try {
      errand = await call("GET", draftUrl(`/errands/${errand.id}`));
    } catch (error) {
      // The job goes on without us, so a break in the connection only needs waiting out.
      if (!(error instanceof Failure) || error.refused) throw error;
    }
  }
  if (errand.state !== "done") throw new Failure(422, errand);
}

/**
 * Ask for something that needs the draft built, as often as a build has to be waited for.
 * @param {string} path
 * @param {Json} body
 * @param {(label: string, share?: number) => void} show
 * @returns {Promise<Json>}
 */
export async function whenBuilt(path, body, show) {
  for (;;) {
    const reply = await call("POST", draftUrl(path), body);
    if (reply.kind !== "build") return reply;
    await follow(reply, (errand) => showErrand(show, errand, "Reading the corpora and preparing the material"));
  }
}

/**
 * @param {(label: string, share?: number) => void} show
 * @param {Json} errand
 * @param {string} doing
 */
export const showErrand = (show, { state, progress }, doing) =>
  show(state === "queued" ? "Waiting for a worker" : doing, progress || undefined);
