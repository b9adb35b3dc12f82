from experiments.drafting import errands
from experiments.drafting.building import build_order
from experiments.drafting.drafts import draft_of
from experiments.models import Cohort, Errand
from experiments.participation.enrolment import enrol
from tests.dashboard.permissions import Row, Who

PAGES = "/studies/{slug}"
DRAFT = "/api/v1/studies/{slug}/draft"
FILE = {"file": ("notes.txt", b"A note.")}

ROWS = [
    Row("GET", "/schema/study-1.json", Who.ANONYMOUS),
    Row("GET", "/new-study/", Who.OUTSIDER),
    Row("GET", f"{PAGES}/design/", Who.ANALYST),
    Row("POST", f"{PAGES}/design/state", Who.RESEARCHER, data={"state": "paused"}),
    Row("GET", f"{PAGES}/design/preview", Who.RESEARCHER),
    Row("POST", f"{PAGES}/design/preview", Who.RESEARCHER, data={"token": "{previewer}"}),
    Row("GET", f"{PAGES}/corpora/", Who.ANALYST),
    Row("GET", f"{PAGES}/corpora/pages/", Who.ANALYST),
    Row("GET", "/api/v1/examples", Who.OUTSIDER),
    Row("POST", "/api/v1/drafts", Who.OUTSIDER, data={"example": "sorting/within", "slug": "new"}),
    Row("GET", DRAFT, Who.ANALYST),
    Row("PUT", DRAFT, Who.RESEARCHER, json={"source": "format: 1", "revision": 1}),
    *(Row(method, f"{PAGES}/delete/", Who.OWNER) for method in ("GET", "POST")),
    Row("DELETE", "/api/v1/studies/{slug}?confirm={slug}", Who.OWNER),
    Row("POST", f"{DRAFT}/check", Who.RESEARCHER, json={"source": "format: 1"}),
    Row("GET", f"{DRAFT}/folder", Who.ANALYST),
    Row("GET", f"{DRAFT}/errands/{{errand}}", Who.ANALYST),
    Row("GET", f"{DRAFT}/material", Who.ANALYST),
    Row("GET", f"{DRAFT}/corpora/pages", Who.ANALYST),
    Row("POST", f"{DRAFT}/corpora/more", Who.RESEARCHER, data=FILE),
    Row("PUT", f"{DRAFT}/corpora/more", Who.RESEARCHER, json={"entry": {"path": "more.csv"}}),
    Row("POST", f"{DRAFT}/corpora/pages/import", Who.RESEARCHER),
    Row("POST", f"{DRAFT}/files", Who.RESEARCHER, data=FILE),
    Row("DELETE", f"{DRAFT}/files?path=notes.txt", Who.RESEARCHER),
    Row("POST", f"{DRAFT}/previews", Who.RESEARCHER, json={"sequence": 1}),
    Row("GET", f"{DRAFT}/rehearsal", Who.ANALYST),
    Row("POST", f"{DRAFT}/rehearsal", Who.RESEARCHER, json={"participants": 1}),
    Row("POST", f"{DRAFT}/changes", Who.RESEARCHER),
    Row("POST", f"{DRAFT}/publish", Who.RESEARCHER, json={"revision": 1}),
    Row("PUT", "/api/v1/studies/{slug}/state", Who.RESEARCHER, json={"state": "paused"}),
]


def prepare(world):
    draft = draft_of(world.study)
    errand = errands.ask(draft, Errand.Kind.BUILD, build_order(draft))
    return {"errand": errand.pk, "previewer": enrol(world.study, Cohort.PREVIEW).token}
