/** The server's refusals that a participant can meet, in their words. */

import { gettext } from "../runtime/words.js";

/** @import { Refusal } from "../runtime/api.js" */

/** @type {Record<string, () => string>} */
const WORDS = {
  full: () => gettext("This study has all the participants it needs at the moment."),
  paused: () => gettext("This study is taking no new participants just now. Please try later."),
  closed: () => gettext("This study has ended. Thank you for your interest."),
  too_many: () => gettext("Too many people have come from your network in the last hour. Please try later."),
  consent_changed: () => gettext("This text has changed since you opened the page. Reload it, and read it again."),
  unknown_token: () => gettext("This link is not known. Check that you copied all of it."),
  invitation_only: () => gettext("This study is by invitation. Please use the link that you were given."),
  dead_link: () => gettext("This link no longer works, or part of it is missing. Please ask the researcher."),
  missing_id: () => gettext("This link lacks your id. Open the study from the site where you signed up."),
  unknown_study: () => gettext("This link is not known. Check that you copied all of it."),
  already_enrolled: () =>
    gettext("You have already begun this study. Go on from your own link or in the browser where you began, or ask the researcher for help."),
};

/** @param {Refusal} refusal */
export const inOurWords = ({ code }) =>
  WORDS[code]?.() ?? gettext("This was not accepted. If it happens again, give the researcher this word: {code}", { code });
