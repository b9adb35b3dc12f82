"""The settings of an embedded page. docs/embed.md describes them."""

from typing import Annotated, Literal

from pydantic import AfterValidator, Field, JsonValue, StrictInt

from experiments.apparatus.folder import FolderUse
from experiments.apparatus.reporting import ReportSettings
from experiments.apparatus.settings import Prompt, TimeLimit
from experiments.design.durations import spoken
from experiments.design.folders import is_html, plain_path
from experiments.design.parts import Text

Side = Annotated[StrictInt, Field(ge=200, le=4000)]


def _check_page(page: str) -> str:
    path = plain_path(page)
    if not is_html(path) or any(part[:1] in ("", ".") for part in path.split("/")):
        raise ValueError("name an HTML file inside the `folder`, like index.html")
    return path


class EmbedSettings(ReportSettings):
    folder: Text = Field(description="The folder with your page, from the study file.")
    page: Annotated[str, AfterValidator(_check_page)] = Field(
        "index.html", description="The first page, in that folder."
    )
    prompt: Prompt = Field(description="What to do, in a line. It stands above the page.")
    instructions: str = Field("", description="Markdown, shown before the clock starts.")
    values: dict[str, JsonValue] = Field(
        {}, description="What the page gets as `study.values`, such as {size: $target.size}."
    )
    limit: TimeLimit = Field(600.0, description="The time for one trial.")
    ended_by: Literal["page", "participant"] = Field(
        "page",
        description="`page`: it calls `study.finish()`, and the button above it skips the task. "
        "`participant`: that button is the usual way to finish.",
    )
    width: Side = Field(1280, description="Of the page, in CSS pixels. It is scaled to fit.")
    height: Side = Field(720, description="Of the page, in CSS pixels.")

    def folders(self) -> list[FolderUse]:
        return [FolderUse("folder", self.folder, self.page)]

    def procedure(self) -> str:
        limit = spoken(self.limit)
        return f"worked in a web page made for the study (“{self.prompt}”) for up to {limit}"
