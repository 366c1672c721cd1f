"""Accuracy and speed on real corpora. Each module but `harness` measures one area."""
