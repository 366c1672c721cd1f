"""From a transcript, however it is written, to tokens with their spans in it."""
