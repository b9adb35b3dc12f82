from tests.dashboard.permissions import Row, Who

# The world's study has no pool, so those who are let in get as far as learning that.
ROWS = [
    Row("GET", "/studies/{slug}/pools/", Who.ANALYST),
    Row("GET", "/studies/{slug}/pools/1/", Who.ANALYST, answers=404),
    Row("POST", "/studies/{slug}/pools/1/", Who.RESEARCHER, answers=404),
    Row("GET", "/api/v1/studies/{slug}/pools", Who.ANALYST),
    Row("GET", "/api/v1/studies/{slug}/pools/1", Who.ANALYST, answers=404),
    Row("POST", "/api/v1/studies/{slug}/pools/1/freeze", Who.RESEARCHER, answers=404),
]
