"""From a raw transcript to words with readings and spoken tones."""
