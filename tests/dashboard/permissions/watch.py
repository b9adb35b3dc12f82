from tests.dashboard.permissions import Row, Who

STUDY = "/studies/{slug}"
PERSON, TRIAL = STUDY + "/participants/{participant}", STUDY + "/trials/{trial}"

ROWS = [
    Row("GET", f"{STUDY}/monitor/", Who.ANALYST),
    Row("GET", f"{PERSON}/", Who.ANALYST),
    Row("GET", f"{TRIAL}/replay/", Who.ANALYST),
    *(Row("SOCKET", f"/ws/v1{path}", Who.ANALYST) for path in (f"{STUDY}/monitor", PERSON, TRIAL)),
    Row("GET", f"/api/v1{STUDY}/monitor", Who.ANALYST),
    Row("GET", f"/api/v1{PERSON}", Who.ANALYST),
    Row("GET", f"/api/v1{TRIAL}", Who.ANALYST),
    Row("GET", f"/api/v1{TRIAL}/events", Who.ANALYST),
    Row("POST", f"/api/v1{PERSON}/exclude", Who.RESEARCHER, json={"reason": "A test."}),
    Row("POST", f"/api/v1{PERSON}/readmit", Who.RESEARCHER, json={}),
    Row("POST", f"/api/v1{TRIAL}/extra-time", Who.RESEARCHER, json={"seconds": 60}),
]
