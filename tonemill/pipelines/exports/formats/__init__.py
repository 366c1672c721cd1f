"""One module a format, each with a `FORMAT`."""

NAMES = """textgrid pitchtier lhotse kaldi nemo huggingface ljspeech piper mfa fastspeech2 espnet
    htk hts ctm conllu prosody""".split()
