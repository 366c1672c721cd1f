import pytest

from tools.reference import ROOT, generated_files


@pytest.mark.parametrize(("name", "text"), generated_files().items(), ids=generated_files())
def test_generated_files_are_up_to_date(name, text):
    assert (ROOT / name).read_text("utf-8") == text, "run `make reference`"
