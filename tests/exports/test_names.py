import re
import unicodedata

from hypothesis import example, given
from hypothesis import strategies as st

from tonemill.pipelines.exports.names import FileNames


def test_a_plain_id_is_its_own_name():
    ids = ["LJ001-0001", "0301_01", "台語tâi-gí𠊎"]
    assert list(map(FileNames(ids).of, ids)) == ids


def test_an_unsafe_id_stays_recognizable():
    assert re.fullmatch("a_01-[0-9a-f]{10}", FileNames(["a/01"]).of("a/01"))


@given(st.lists(st.text(), unique=True))
@example(["../x", "..", "", "a/01", "b/01", "a_01", "$(rm x)", "'\"", "-rf", "NUL", "長" * 300])
@example(["Ab", "aB", "é", "e\u0301", "a.b", "a b", "a\nb"])
def test_names_are_safe_and_distinct_on_any_file_system(ids):
    names = list(map(FileNames(ids).of, ids))
    assert len({unicodedata.normalize("NFD", name).casefold() for name in names}) == len(ids)
    for name in names:
        assert 0 < len(name.encode()) <= 120
        assert not re.search(r"""^-|^NUL$|[\s./\\$()'"`|*?<>:;&\x00]""", name)
