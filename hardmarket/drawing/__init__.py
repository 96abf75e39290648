"""Pictures of instances, markets and the rounding. See docs/reference/reports.md."""
