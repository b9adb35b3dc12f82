"""What a study file may say about a PivotPaths task."""

from pydantic import Field, StrictBool, StrictInt

from experiments.apparatus.pivot_paths.orderings import Order
from experiments.apparatus.searching import SearchSettings


class PivotSettings(SearchSettings):
    """The `settings` of a `pivot_paths` task."""

    order: Order = Field("recent", description="The ordering that a participant begins with.")
    page_size: StrictInt = Field(
        14, ge=6, le=14, description="How many resources one facet anchor shows at a time."
    )
    transitions: StrictBool = Field(
        True, description="Stage each pivot as removal, change and addition, or cut at once."
    )
    starting_points: StrictBool = Field(
        True, description="Offer the commonest people and concepts on the empty canvas."
    )
