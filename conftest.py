import pytest

collect_ignore = ["tests/fixtures"]


@pytest.fixture(autouse=True)
def _examples_write_to_an_empty_folder(request: pytest.FixtureRequest) -> None:
    if isinstance(request.node, pytest.DoctestItem):
        request.getfixturevalue("monkeypatch").chdir(request.getfixturevalue("tmp_path"))
