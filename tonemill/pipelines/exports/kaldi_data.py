"""What Kaldi's and ESPnet's data folders have in common."""

from tonemill.pipelines.exports.job import Item
from tonemill.pipelines.exports.sorted_lines import SortedLines


def add_utterance(lines: SortedLines, item: Item, text: str) -> str:
    """Enter the item in its split's `text`, `utt2spk` and `spk2utt`, and return its key."""
    # Keys must sort as their speakers do, so the hyphen has to sort below all of a speaker's
    # characters. No name has a dot, so this merges no two speakers.
    speaker = (item.speaker if item.utterance.speaker else item.name).replace("-", ".")
    key = f"{speaker}-{item.name}"
    lines.add(f"{item.split}/text", key, text)
    lines.add(f"{item.split}/utt2spk", key, speaker)
    lines.add_to_list(f"{item.split}/spk2utt", speaker, key)
    return key
