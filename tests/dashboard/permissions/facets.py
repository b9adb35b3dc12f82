from experiments.corpora import store_corpus
from experiments.corpus.documents import Imported
from experiments.corpus.faceted.building import build_index
from experiments.corpus.faceted.content import Faceted
from experiments.corpus.faceted.records import SourceRecord
from experiments.models import Version
from tests.dashboard.permissions import Row, Who

EXPLORED = "/corpora/{collection}/explore/result_list"
ROWS = [
    Row("GET", "/corpora/", Who.OUTSIDER),
    Row("GET", f"{EXPLORED}/", Who.ANALYST),
    Row("GET", "/api/v1/corpora", Who.OUTSIDER),
    Row("GET", f"/api/v1{EXPLORED}", Who.ANALYST),
    Row("POST", f"/api/v1{EXPLORED}/calls/search", Who.ANALYST, json={"args": {}}),
]


def prepare(world):
    corpus = store_corpus(Imported(Faceted.of(build_index([SourceRecord("A title")])), {}, ()))
    version = Version.objects.filter(pk=world.version.pk)
    version.update(corpora=version.get().corpora | {"collection": corpus.hash})
    return {"collection": corpus.hash}
