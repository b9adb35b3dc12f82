"""What a study file may say about a sorting task."""

from typing import Literal

from pydantic import Field, StrictBool, StrictInt, field_validator

from experiments.apparatus.base import Settings
from experiments.apparatus.settings import Prompt, TimeLimit
from experiments.design.durations import spoken
from experiments.languages.messages import gettext_noop
from experiments.scaling.descent import Method
from experiments.scaling.stress import Ties
from experiments.scaling.texts import Similarity

MOST_DOCUMENTS = 500


class MapSettings(Settings):
    """The `settings` of a `document_map` task."""

    documents: StrictInt | None = Field(None, description="The size of the sample. Default: all.")
    display: Literal["mds", "random"] = Field(
        "mds", description="Documents where the scaling puts them, or shuffled among those dots."
    )
    limit: TimeLimit = Field(45 * 60.0, description="The time for one map.")
    prompt: Prompt = Field(
        gettext_noop("Sort the comments into categories of your own."),
        description="Stands above the map.",
    )
    similarity: Similarity = Field(
        "keywords", description="Compare documents by shared words, or by a language model."
    )
    ties: Ties = Field(
        "secondary", description="Under `secondary`, tied pairs share one fitted distance."
    )
    method: Method = Field("lbfgs", description="L-BFGS or conjugate gradient.")
    score_unfinished: StrictBool = Field(
        False, description="Give a timed-out map its hulls and Rand index, over what was assigned."
    )

    @field_validator("documents")
    @classmethod
    def _documents_are_in_range(cls, count: int | None) -> int | None:
        if count is not None and not 3 <= count <= MOST_DOCUMENTS:
            raise ValueError(f"a map shows from 3 to {MOST_DOCUMENTS} documents, not {count}")
        return count

    def procedure(self) -> str:
        documents = f"{self.documents} short documents" if self.documents else "short documents"
        return (
            f"sorted {documents}, shown as dots on a map, into categories of their own (time "
            f"limit {spoken(self.limit)})"
        )
