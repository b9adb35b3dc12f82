from django.urls import include, path

from analysis.views import files, power, results, tables, updating

_PART = "<slug:name>.<slug:extension>"
_RUN = "tables/<slug:upload>/<slug:run_id>/"

_of_study = [
    path("results/", results.results, name="results"),
    path("results/update", updating.update, name="update-results"),
    path(f"results/{_PART}", results.results_part),
    path("trials/<int:trial_id>/picture", results.picture, name="trial-picture"),
    path("trials/<int:trial_id>/<slug:name>.svg", results.drawing, name="trial-drawing"),
    path("reports/", files.ask, name="make-report"),
    path("reports/<int:job_id>/", files.wait, name="report"),
    path("reports/<int:job_id>/report.html", files.save, name="report-file"),
    path("power/", power.power, name="power"),
    path(f"power/{_PART}", power.power_curve),
]

urlpatterns = [
    path("studies/<slug:slug>/", include(_of_study)),
    path("tables/", tables.upload_table, name="upload-table"),
    path("tables/<slug:upload>/delete", tables.forget_table, name="forget-table"),
    path(_RUN, tables.table, name="table"),
    path(_RUN + _PART, tables.table_part),
]
