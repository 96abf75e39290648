"""Pictures of instances, markets and the rounding. See docs/reports.md."""
