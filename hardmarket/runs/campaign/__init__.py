"""Long runs as independent, deterministic shards: here, on all cores, or on a Dask cluster."""

from hardmarket.runs.campaign.runner import Campaign, run_shards

__all__ = ["Campaign", "run_shards"]
