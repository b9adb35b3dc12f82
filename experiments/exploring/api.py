"""The API for exploring a corpus outside a study."""

from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from ninja import Router, Schema

from experiments.apparatus.base import Record
from experiments.eventlog.calls import Call, answer_now
from experiments.exploring.apparatuses import Exploration, explorer
from experiments.exploring.holdings import admit, config_for, corpora_of

router = Router()

_STATUSES = {"unknown_call": 404, "bad_call": 422, "unavailable": 503}


class Explorable(Schema):
    hash: str
    name: str
    kind: str
    documents: int
    used_in: list[str]
    apparatuses: list[str]


class CallArguments(Schema):
    args: dict[str, Any] = {}


@router.get("/corpora", response=list[Explorable])
def list_corpora(request: HttpRequest) -> list[Record]:
    """The corpora of your studies that some apparatus can explore. Needs: any account."""
    return corpora_of(request.user)


@router.get("/corpora/{corpus}/explore/{apparatus}", response=dict)
def explore_corpus(request: HttpRequest, corpus: str, apparatus: str) -> Record:
    """What the apparatus is started with. Needs: analyst, in a study that has this corpus."""
    exploration = Exploration(corpus, apparatus)
    return config_for(exploration, admit(request.user, exploration))


@router.post("/corpora/{corpus}/explore/{apparatus}/calls/{name}")
def call_apparatus(
    request: HttpRequest, corpus: str, apparatus: str, name: str, body: CallArguments
) -> HttpResponse:
    """Answer one of the apparatus's calls, such as `search`, `suggest` or `details`.

    Nothing is stored. Needs: analyst, in a study that has this corpus.
    """
    exploration = Exploration(corpus, apparatus)
    admit(request.user, exploration)
    # Opening a corpus here keeps the threads that answer participants' calls free meanwhile.
    explorer(exploration)
    reply = answer_now(Call(exploration, name, body.args, suspect=True))
    if reply["type"] == "result":
        return HttpResponse(reply["value"], content_type="application/json")
    refusal = {"error": reply["error"], "message": reply["message"]}
    return JsonResponse(refusal, status=_STATUSES.get(reply["error"], 500))
