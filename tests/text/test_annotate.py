import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tonemill.annotators.text.annotator import Annotator
from tonemill.annotators.text.hakka.word_building import join_built_words
from tonemill.annotators.text.normalization.normalizer import Normalizer
from tonemill.annotators.text.segmentation.words import cut, spans_at
from tonemill.annotators.text.tags import TAGS
from tonemill.lexicons.dictionaries.lexicon import builtin_lexicon
from tonemill.lexicons.languages import get_language
from tonemill.pipelines.jobs.annotate import TextPipeline, annotate


def tagged(text, lang="nan", **options):
    return " ".join(f"{word.text}/{word.pos}" for word in annotate(text, lang=lang, **options))


def texts(text, lang="nan", **options):
    return [word.text for word in annotate(text, lang=lang, **options)]


def column(name, text, lang="nan", **options):
    words = annotate(text, lang=lang, **options)
    return " ".join(str(getattr(s, name)) for word in words for s in word.syllables)


def test_han_han_lo_and_romanized_text_get_the_same_tags_and_tones():
    spellings = ["老師的冊真好看", "老師ê冊chin好看", "Lāu-su ê tsheh tsin hó-khuànn"]
    results = {
        (tuple(word.pos for word in annotate(text, lang="nan")), column("surface", text))
        for text in spellings
    }
    assert results == {(("Na", "DE", "Na", "Dfa", "VH"), "lau3 su1 e7 tsheh4 tsin7 ho1 khuann3")}


def test_the_writers_hyphens_and_spaces_decide():
    assert texts("tsia̍h-pn̄g") == ["食飯"]
    assert len(texts("lāu-su tsia̍h pn̄g")) == 3
    assert texts("銀 行真大", segmented=True) == ["銀", "行真大"]


def test_a_name_in_prose():
    assert "陳文雄/Nb" in tagged("議員陳文雄表示，政府應該處理。")


@pytest.mark.parametrize(
    ("text", "lang", "expected"),
    [
        ("這是這本冊", "nan", "tse1 si7 tsit4 pun2 tsheh4"),
        ("二十一歲", "nan", "ji7 tsap8 it4 hue3"),
        ("一九八九年", "nan", "it4 kiu2 pat4 kiu2 ni5"),
        ("四十二萬", "nan", "si3 tsap8 ji7 ban7"),
        ("六十一萬", "nan", "lak8 tsap8 it4 ban7"),
        ("五、六、七歲佮十二歲", "nan", "goo7 lak8 tshit4 hue3 kah4 tsap8 ji7 hue3"),
        ("萬一伊來", "nan", "ban7 it4 i1 lai5"),
        ("買雞", "nan", "be2 ke1"),
        ("買雞", "nan-north", "bue2 kue1"),
        ("𠊎", "hak-hailu", "ngai55"),
        ("他跑得很快", "cmn", "ta1 pao3 de5 hen3 kuai4"),
        ("他長得很高", "cmn", "ta1 zhang3 de5 hen3 gao1"),
        ("這條路長得多", "cmn", "zhe4 tiao2 lu4 chang2 de5 duo1"),
        ("我们还没还钱", "cmn", "wo3 men5 hai2 mei2 huan2 qian2"),
    ],
)
def test_readings_in_context(text, lang, expected):
    assert column("reading", text, lang) == expected


@pytest.mark.parametrize(
    ("text", "lang", "expected"),
    [
        ("這蕊花紅紅紅", "nan", "tsit8 lui1 hue1 ang9 ang7 ang5"),
        ("面白白白", "nan", "bin7 peh9 peh3 peh8"),
        ("肉軟軟軟", "nan", "bah4 nng1 nng1 nng2"),
        ("十二月二十二號", "nan", "tsap4 ji3 gueh8 ji3 tsap4 ji3 ho7"),
        ("一九九八年", "nan", "it8 kiu1 kiu1 pat8 ni5"),
        ("一月一日", "cmn", "yi1 yue4 yi1 ri4"),
    ],
)
def test_triples_and_dates_in_han_text(text, lang, expected):
    assert column("surface", text, lang) == expected


def test_a_repeated_verb_is_no_triple():
    assert texts("來來來") == ["來", "來", "來"]


def test_neutral_tones_are_predicted_in_han_text_but_not_in_romanization():
    assert column("surface", "伊來矣。") == "i7 lai5 ah0"
    assert column("neutral", "i lâi ah") == "False False False"


def test_an_item_of_a_list_does_not_begin_neutral():
    assert column("neutral", "我、你、伊") == "False False False"


def test_a_neutral_tail_may_begin_before_the_particle():
    (word, _) = annotate("驚死矣", lang="nan")
    assert "si0" in (word.syllables[1].surface, *word.syllables[1].other_surfaces)


def test_candidates_hold_the_speakers_choices_unless_the_reading_is_given():
    word = annotate("我佮你", lang="nan")[1]
    assert [candidate.readings for candidate in word.candidates][:2] == [("kah4",), ("kap4",)]
    assert sum(candidate.prior for candidate in word.candidates) == pytest.approx(1, abs=1e-3)
    assert not annotate("我kap你", lang="nan")[1].candidates
    assert not annotate("電腦", lang="nan")[0].candidates


def test_a_guess_is_marked_and_an_unknown_reading_is_null():
    assert (
        column("reading_source", "電腦 曹鏡芬", segmented=True)
        == "lexicon lexicon guess guess guess"
    )
    assert column("reading", "我\U00030000") == "gua2 None"
    assert tagged("用Zoom").endswith("Zoom/FW")


def test_the_users_lexicon_wins_and_is_read_again_when_it_changes(tmp_path):
    sheet = tmp_path / "words.tsv"
    sheet.write_text("word\treading\tpos\n路去銀\tlōo-khì-gûn\tNb\n", "utf-8")
    assert "路去銀/Nb" in tagged("行路去銀行", lexicons=[sheet])
    sheet.write_text("word\treading\n銀行\tgîn-kiânn\n", "utf-8")
    (word,) = annotate("銀行", lang="nan", lexicons=[sheet])
    assert [s.reading for s in word.syllables] == ["gin5", "kiann5"]
    assert not word.candidates


def test_mandarin_in_either_script():
    expected = "我們/Nh 在/P 學校/Nc 學習/VC 歷史/Na"
    assert tagged("我們在學校學習歷史", "cmn") == expected
    assert texts("我们在学校学习历史", "cmn") == ["我们", "在", "学校", "学习", "历史"]


def test_hakka_through_mandarin():
    assert tagged("佢係阿姆个學生", "hak-sixian") == "佢/Nh 係/SHI 阿姆/Na 个/DE 學生/Na"
    assert "蕊/Nf" in tagged("三蕊花", "hak-sixian")


@pytest.mark.parametrize(
    "word", ["日日大", "洗洗湯湯", "看毋到", "食毋得", "緊行緊遠", "阿狗", "狗仔", "三叔"]
)
def test_hakka_word_building(word):
    tags = {"大": "VH", "看": "VC", "食": "VC", "行": "VA", "狗": "Na"}
    text = f"佢{word}啊"
    starts = join_built_words(text, [True] * len(text), lambda stem: tags.get(stem, ""))
    assert cut(text, spans_at(starts)) == ["佢", word, "啊"]


def test_each_phone_is_a_word_and_sil_is_a_silence():
    tokens = Normalizer(builtin_lexicon("phones")).normalize("sil hh ay sil dh").tokens
    (words,) = Annotator("phones").annotate_all([tokens])
    spoken = [word for word in words if word.syllables]
    assert [(w.syllables[0].surface, w.silence_after, w.punctuation_after) for w in spoken] == [
        ("hh", False, None),
        ("ay", True, None),
        ("dh", False, None),
    ]


def test_a_long_line_without_punctuation():
    assert len(column("reading", "食飯" * 1000).split()) == 2000


PIECES = [
    *"我的仔一二十人行矣个毋阿儿，。「」、 -?",
    "--",
    "ê",
    "tsit8",
    "Tâi",
    "OK",
    "47",
    "⿰亻因",
    "\ue701",
]


@settings(max_examples=25)
@pytest.mark.parametrize("lang", ["nan", "hak-sixian", "cmn"])
@given(pieces=st.lists(st.sampled_from(PIECES), max_size=10), segmented=st.booleans())
def test_any_text_gives_ordered_words_with_legal_labels(lang, pieces, segmented):
    text = "".join(pieces)
    words = annotate(text, lang=lang, segmented=segmented)
    tokens = Normalizer(builtin_lexicon(lang)).normalize(text, segmented=segmented).tokens
    assert [t for w in words for t in [s.text for s in w.syllables] or [w.text]] == [
        token.text for token in tokens
    ]
    for word in words:
        readings = tuple(syllable.reading for syllable in word.syllables)
        assert word.pos in TAGS
        assert all(map(get_language(lang).is_legal, filter(None, readings)))
        assert not word.candidates or word.candidates[0].readings == readings


@pytest.mark.parametrize("lang", ["nan", "hak-sixian", "cmn", "phones"])
def test_a_batch_gives_what_its_lines_give_alone(lang):
    lines = ["我佮伊，來矣。", "", "「」", "tsit8 pún冊47箍", "紅紅紅", "人人OK好"]
    pipeline = TextPipeline(lang)
    assert pipeline.annotate_all(lines) == [pipeline.annotate_all([line])[0] for line in lines]
    assert pipeline.annotate_all([]) == []
