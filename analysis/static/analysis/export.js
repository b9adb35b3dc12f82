/** Keeps the list of exports fresh while one is being made. */

const EVERY_MS = 1000;

async function refresh() {
  try {
    const answer = await fetch(location.href);
    const page = new DOMParser().parseFromString(await answer.text(), "text/html");
    const fresh = page.getElementById("exports");
    if (fresh) document.getElementById("exports")?.replaceWith(fresh);
    // The login has run out.
    else if (answer.redirected) location.reload();
  } catch {
    // The network or the server is away for now, and the job goes on without this page.
  }
  watch();
}

function watch() {
  if (document.getElementById("exports")?.dataset.busy === "true") setTimeout(refresh, EVERY_MS);
}

watch();
