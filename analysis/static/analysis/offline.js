/** Stands in for runtime/apparatus.js in a report file, which has the apparatuses' styles already. */

import { embedded } from "/static/analysis/embedded.js";

/** @import { Apparatus } from "/static/runtime/apparatus.js" */

/** @type {(name: string) => Promise<Apparatus>} */
export const loadApparatus = (name) => import(`apparatus/${name}/main.js`);

/** @type {(src: string | undefined) => string | undefined} */
export const pictureAddress = (src) => embedded?.pictures[src ?? ""];
