/** The token that a researcher's requests must carry. */

/** From the cookie, since logging in again changes it. */
export const csrfToken = () => /(?:^|; )csrftoken=([^;]*)/.exec(document.cookie)?.[1] ?? "";
