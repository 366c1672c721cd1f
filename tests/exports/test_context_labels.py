from fnmatch import fnmatchcase

from tests.exports.samples import spoken
from tonemill.annotators.context_labels import aligned_contexts
from tonemill.annotators.context_questions import questions


def test_a_label_says_what_the_text_says():
    labels = [context.label() for context in aligned_contexts(spoken())]
    assert labels[3] == (
        "a^b-u+sil=ts/PART:final/LT:7/T:2/NT:3/CT:2/LG:xx/G:Na/NG:VC/BB:B1/BA:B1/PB:none/PA:comma"
        "/LW:xx/W:2/NW:1/LC:xx/C:2/NC:2/IW:2/EW:1/IC:2/EC:1/"
    )
    assert labels[4].startswith("b^u-sil+ts=iah/PART:xx/LT:2/T:xx/NT:3/CT:xx/LG:Na/G:xx/NG:VC/")


def test_patterns_and_values_agree_even_for_phones_with_signs_in_them():
    odd = ["ax-h", "a+b", "*", "h#", "t}", "1"]
    phones = spoken(sentence=[(p, None, p, "?", None) for p in odd], lang="phones")
    for utterance in (spoken(), phones):
        asked = questions([utterance.lang], odd)
        assert len({question.name for question in asked}) == len(asked)
        for context in aligned_contexts(utterance):
            label = context.label()
            for question in asked[::3]:
                patterns = question.line().split()[2].strip("{}").split(",")
                assert any(fnmatchcase(label, p) for p in patterns) == question.holds(context)
            assert any(q.name == f"C-{context.phone}" and q.holds(context) for q in asked)
