from experiments.models import Recruitment
from experiments.recruitment.payments import payees
from tests.dashboard.permissions import Row, Who
from tests.dashboard.world import SONA_TOKEN

PAGE, API = "/studies/{slug}/recruitment", "/api/v1/studies/{slug}"
CHOSEN = {"references": ["{payee}"]}

ROWS = [
    *(
        Row("GET", f"{PAGE}/{page}", Who.RESEARCHER)
        for page in ("", "lab/", "links.csv", "payments/", "payments.csv")
    ),
    Row("POST", f"{PAGE}/open-link", Who.RESEARCHER, data={"turn": "off"}),
    Row("POST", f"{PAGE}/lab-code", Who.RESEARCHER, data={"turn": "on"}),
    Row("POST", f"{PAGE}/sona", Who.RESEARCHER, data={"remove": ""}),
    Row("POST", f"{PAGE}/links", Who.RESEARCHER, data={"count": 1}),
    Row("POST", f"{PAGE}/links/revoke", Who.RESEARCHER, data={"all": ""}),
    Row("POST", f"{PAGE}/reissue", Who.RESEARCHER, data={"who": "{label}"}),
    Row("POST", f"{PAGE}/payments/", Who.RESEARCHER, data={"action": "paid", "person": "{payee}"}),
    Row("GET", f"{API}/recruitment", Who.RESEARCHER),
    Row("PATCH", f"{API}/recruitment", Who.RESEARCHER, json={"open_link": False}),
    Row("GET", f"{API}/recruitment/links", Who.RESEARCHER),
    Row("POST", f"{API}/recruitment/links", Who.RESEARCHER, json={"unnamed": 1}),
    Row("DELETE", f"{API}/recruitment/links", Who.RESEARCHER),
    Row("POST", f"{API}/recruitment/reissue", Who.RESEARCHER, json={"who": "{label}"}),
    Row("GET", f"{API}/payments", Who.RESEARCHER),
    Row("POST", f"{API}/payments", Who.RESEARCHER, json=CHOSEN),
    Row("POST", f"{API}/payments/credit", Who.RESEARCHER, json=CHOSEN),
]


def prepare(world):
    """Nobody here came from SONA, so its address is never called."""
    sona = {"sona_address": "http://127.0.0.1/", "sona_experiment": "1", "sona_token": SONA_TOKEN}
    Recruitment.objects.create(study=world.study, entry_key="key", lab_code="ACDEFG", **sona)
    return {"payee": payees(world.study)[0].reference}
