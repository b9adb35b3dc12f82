"""The page that says what deleting a study would erase, and asks for its address."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render

from experiments.access import Role, study_view
from experiments.deleting.studies import delete_study
from experiments.errors import InputError
from experiments.models import Cohort, Study
from experiments.models.participant import UNDER_WAY
from experiments.participation.refusal import RefusedError
from experiments.recruitment.payments import is_owed, payees


@study_view(Role.OWNER, post=Role.OWNER, tab="design")
def delete(request: HttpRequest, study: Study) -> HttpResponse:
    refusal = ""
    if request.method == "POST":
        try:
            delete_study(request.user, study, request.POST.get("confirm", ""))
        except (InputError, RefusedError) as error:
            refusal = str(error)
        else:
            messages.success(request, f"The study {study.slug} is deleted.")
            return redirect("studies")
    real = study.participants.filter(cohort=Cohort.REAL)
    context = {
        "real": real.count(),
        "under_way": real.filter(status__in=UNDER_WAY).count(),
        "unpaid": sum(map(is_owed, payees(study))),
        "refusal": refusal,
    }
    return render(request, "dashboard/delete.html", context, status=400 if refusal else 200)
