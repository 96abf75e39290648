import io

import pytest


@pytest.fixture
def file(tmp_path):
    """Save text or bytes under a name that says nothing of the format."""

    def save(content, name="input.txt"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def workbook():
    """The bytes of a workbook with these sheets; `edit` may change the first one."""
    import openpyxl

    def build(edit=None, **sheets):
        book = openpyxl.Workbook()
        book.remove(book.active)
        for title, rows in sheets.items():
            sheet = book.create_sheet(title)
            for row in rows:
                sheet.append(row)
        if edit:
            edit(book.worksheets[0])
        stream = io.BytesIO()
        book.save(stream)
        return stream.getvalue()

    return build
