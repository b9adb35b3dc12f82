/** The first page. Nothing is recorded, and no slot is taken, before "I agree". */

import { Refusal, request } from "../runtime/api.js";
import { part } from "../runtime/dom.js";
import { gettext } from "../runtime/words.js";
import { codeAndReturn } from "./endings.js";
import { inOurWords } from "./refusals.js";
import { recall, remember } from "./remember.js";

const slug = part("consent").dataset.slug;
const recruiterId = new URLSearchParams(location.search).get("recruiter_id") ?? "";
const memory = `enrolment:${slug}:${part("consent").dataset.who}`;

const newKey = () => crypto.getRandomValues(new Uint32Array(6)).join("-");
/** @type {{key: string, token?: string}} */
let enrolment = recall(memory) ?? { key: newKey() };

/** @param {string} id */
function show(id) {
  const shown = id === "consent" && part("shut").dataset.state !== "open" ? "shut" : id;
  for (const name of ["consent", "shut", "returning", "declined"]) part(name).hidden = name !== shown;
}

async function enrol() {
  part("agree").disabled = part("resume").disabled = true;
  remember(memory, enrolment);
  try {
    const body = { consent: true, retry_key: enrolment.key, recruiter_id: recruiterId || null, query: location.search };
    const { token } = await request(`studies/${slug}/enrol`, { ...body, consent_hash: part("consent").dataset.hash });
    remember(memory, { ...enrolment, token });
    location.replace(`/run/${token}`);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    part("refusal").textContent = inOurWords(error);
    part("agree").disabled = part("resume").disabled = false;
    show("consent");
  }
}

part("agree").onclick = () => {
  // Another tab may have agreed since this one loaded.
  enrolment = recall(memory) ?? enrolment;
  enrol();
};
part("resume").onclick = () => location.replace(`/run/${enrolment.token}`);
part("ending").append(codeAndReturn(gettext("Your code"), JSON.parse(part("no-consent").textContent)));
part("decline").onclick = () => {
  show("declined");
  part("declined").focus();
};
part("newcomer").onclick = () => {
  enrolment = { key: newKey() };
  remember(memory, null);
  show("consent");
};
part("agree").disabled = false;
if (enrolment.token) show("returning");
