/** Stands in for runtime/apparatus.js in a report file, which has the apparatuses' styles already. */

import { embedded } from "/static/analysis/embedded.js";

/** @import { Apparatus, Json } from "/static/runtime/apparatus.js" */

/** @type {(name: string, config?: Json) => Promise<Apparatus>} */
export async function loadApparatus(name, config) {
  const module = await import(`apparatus/${name}/main.js`);
  return config && module.canvasOf ? { ...module, canvas: module.canvasOf(config) } : module;
}

/** @type {(src: string | undefined) => string | undefined} */
export const pictureAddress = (src) => embedded?.pictures[src ?? ""];
