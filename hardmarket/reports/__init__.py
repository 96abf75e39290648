"""A verification as an HTML page, as JUnit XML and as Markdown. See docs/reference/reports.md."""
