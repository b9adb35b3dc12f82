/** What a report file carries in place of the site. On the site's own pages there is none. */

const text = document.querySelector("#embedded")?.textContent;

/** @type {{trials: Record<string, any>, pictures: Record<string, string>} | null} */
export const embedded = text ? JSON.parse(text) : null;
