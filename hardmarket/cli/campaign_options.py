"""The options of commands that run shards."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Annotated

import typer

from hardmarket.cli.apps import OptionGroup

if TYPE_CHECKING:
    from hardmarket.runs.campaign import Campaign


@dataclass(frozen=True)
class CampaignOptions(OptionGroup):
    """Where a long run happens, and where it keeps its journal."""

    heading = "Long runs"

    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Local processes; by default one for each core.")
    ] = None
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run on this Dask cluster instead.")
    ] = None
    journal: Annotated[
        str | None,
        typer.Option(metavar="FILE", help="Record progress here; the same command resumes."),
    ] = None

    def campaign(self) -> "Campaign":
        """The campaign that these options describe."""
        from hardmarket.runs.campaign import Campaign

        return Campaign(self.workers, self.scheduler, self.journal)
