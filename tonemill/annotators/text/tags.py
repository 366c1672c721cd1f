"""The part-of-speech tags: CKIP's simplified set, and what the training corpora add to it."""

from tonemill.schemas.words import PUNCTUATION_TAG

FOREIGN_TAG = "FW"

_BY_UNIVERSAL_TAG = {
    "ADJ": "A",
    "ADP": "P Ng",
    "ADV": "D Da Dfa Dfb Dk",
    "AUX": "SHI Di Di/T",
    "CCONJ": "Caa Cab",
    "DET": "Nep Neqa Nes",
    "INTJ": "I",
    "NOUN": "Na Nc Ncd Nd Nf Nv",
    "NUM": "Neu Neqb",
    "PART": "DE T CIT",
    "PRON": "Nh",
    "PROPN": "Nb",
    "PUNCT": PUNCTUATION_TAG,
    "SCONJ": "Cba Cbb Comp",
    "VERB": "VA VAC VB VC VCL VD VE VF VG VH VHC VI VJ VK VL V_2",
    "X": FOREIGN_TAG,
}

UNIVERSAL_TAGS = {tag: name for name, tags in _BY_UNIVERSAL_TAG.items() for tag in tags.split()}
"""The nearest Universal Dependencies tag to each of ours."""

TAGS = frozenset(UNIVERSAL_TAGS)
