import pytest
from click.testing import CliRunner

from tonemill.cli.main import cli
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.pipelines.jobs.lexicon_lookup import look_up


def words(query):
    return {entry.word for entry in look_up(query, builtin_lexicon("nan")).entries}


def test_a_character_gives_its_readings_with_counts_by_position():
    uses = {use.reading: use.positions for use in look_up("行", builtin_lexicon("nan")).uses}
    assert {"kiann5", "hing5", "hang5"} <= uses.keys()
    assert uses["kiann5"]["first"] > 10 and uses["kiann5"]["alone"] == 1


@pytest.mark.parametrize("query", ["tsia̍h-pn̄g", "chiah8 png7", "tsiah-png", "ㄐㄧㄚㆷ˙ㄅㆭ˫"])
def test_a_reading_in_any_scheme_gives_its_words(query):
    assert "食飯" in words(query)


def test_a_written_tone_narrows_the_search():
    assert {"新", "神"} <= words("sin")
    assert "神" not in words("sin1")


def test_the_command_prints_entries_and_positions(tmp_path):
    sheet = tmp_path / "mine.tsv"
    sheet.write_text("鑫\thim\n", "utf-8")
    result = CliRunner().invoke(
        cli, ["lexicon", "lookup", "鑫", "--lang=nan", f"--lexicon={sheet}"]
    )
    assert "鑫\thim1\t\t\t\tmine.tsv" in result.stdout
    assert "鑫\thim1\t1\t1\t0\t0\t0" in result.stdout


@pytest.mark.parametrize(("query", "word"), [("囡á", "囡仔"), ("怹", "𪜶"), ("tsiahpng", "食飯")])
def test_the_command_finds_a_word_however_it_is_written(query, word):
    result = CliRunner().invoke(cli, ["lexicon", "lookup", query, "--lang=nan"])
    assert result.stdout.splitlines()[1].startswith(f"{word}\t")


def test_the_commonest_word_of_a_reading_comes_first():
    assert look_up("kiâⁿ", builtin_lexicon("nan")).entries[0].word == "行"


def test_a_mistyped_reading_gets_a_suggestion():
    result = CliRunner().invoke(cli, "lexicon lookup thsinn --lang nan")
    assert result.exit_code == 1 and "Did you mean tshinn1?" in result.stderr
