from django.core.files.base import ContentFile
from django.core.files.storage import default_storage

from analysis.export.models import Export
from analysis.report.jobs import make_report, report_path
from experiments.jobs.queue import enqueue
from experiments.models import Job
from tests.analysis.support import run_jobs
from tests.dashboard.permissions import Row, Who
from tests.dashboard.world import logged_in

STUDY, API = "/studies/{slug}", "/api/v1/studies/{slug}"
TABLE = b"who,level,score\n1,a,1\n1,b,2\n2,a,2\n2,b,5\n3,a,1\n3,b,3\n"
PAGES = (
    "material/",
    "results/",
    "results/flow.svg",
    "trials/{trial}/picture",
    "reports/{report}/",
    "reports/{report}/report.html",
    "power/",
    "power/space-power.svg",
    "exports/",
    "exports/{export}.zip",
)
ANSWERS = (
    "material",
    "results",
    "results/flow.svg",
    "reports/{report}",
    "reports/{report}/file",
    "power",
    "exports",
    "exports/{export}",
    "exports/{export}/file",
)

ROWS = [
    *(Row("GET", f"{STUDY}/{page}", Who.ANALYST) for page in PAGES),
    *(Row("GET", f"{API}/{answer}", Who.ANALYST) for answer in ANSWERS),
    # This trial has no map. The document map's own tests fetch one that has.
    Row("GET", STUDY + "/trials/{trial}/hulls.svg", Who.ANALYST, answers=404),
    Row("POST", f"{STUDY}/results/update", Who.ANALYST),
    Row("POST", f"{API}/results", Who.ANALYST),
    Row("POST", f"{STUDY}/reports/", Who.ANALYST),
    Row("POST", f"{STUDY}/exports/", Who.ANALYST),
    Row("POST", STUDY + "/exports/{export}/delete", Who.RESEARCHER),
    Row("POST", f"{STUDY}/exports/recruiter-key", Who.OWNER),
    Row("POST", f"{API}/reports", Who.ANALYST),
    Row("POST", f"{API}/exports", Who.ANALYST, json={}),
    Row("DELETE", API + "/exports/{export}", Who.RESEARCHER),
    Row("GET", f"{API}/recruiter-key", Who.OWNER),
    # A table belongs to whoever uploaded it, and to no study.
    *(Row(way, page, Who.OUTSIDER) for page in ("/tables/", "{table}") for way in ("GET", "POST")),
    Row("GET", "{table}report.html", Who.OUTSIDER),
    Row("POST", "/tables/gone/delete", Who.OUTSIDER),
]


def analysed_table(user):
    client = logged_in(user)
    uploaded = client.post("/tables/", {"file": ContentFile(TABLE, "scores.csv")})
    run_jobs()
    choices = {"participant": "who", "condition": "level", "measure": "score"}
    return client.post(uploaded.url, choices).url


def prepare(world):
    report = enqueue(make_report, world.version.pk, "real", "table")
    # Who may have these files does not depend on what is in them, and they are slow to make.
    Job.objects.filter(pk=report).update(state=Job.State.DONE)
    default_storage.save(report_path(world.version, "table"), ContentFile(b"report"))
    tables = {who: analysed_table(user) for who, user in world.users.items()}
    run_jobs()
    file = default_storage.save("exports/table.zip", ContentFile(b"zip"))
    export = Export.objects.create(study=world.study, cohort="real", file=file, size=3)
    return {"report": report, "export": export.pk, "table": tables}
