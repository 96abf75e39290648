"""A seeded search for the small markets on which a revenue ratio is worst.

See docs/guides/test-a-pricing-rule.md.
"""
