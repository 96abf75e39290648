"""A verification as an HTML page, as JUnit XML and as Markdown. See docs/reference/reports.md.

Names from a user's files stay text in every form: markup is never read, and a control character is
shown as an escape such as `\x1b`. Only HTML and SVG pictures show every script. Matplotlib's font
lacks some, such as Chinese, and LaTeX gets a code point such as `[U+5143]` for what its fonts lack.
"""
