"""The options of commands that run shards."""

from dataclasses import dataclass

from hardmarket.campaign import Campaign
from hardmarket.cli.apps import OptionGroup


@dataclass(frozen=True)
class CampaignOptions(OptionGroup):
    """Where a long run happens, and where it keeps its journal."""

    def campaign(self) -> Campaign:
        """The campaign that these options describe."""
        return Campaign()
