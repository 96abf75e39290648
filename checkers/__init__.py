"""The trusted core: judges of answers and certificates, on the standard library alone."""
