# `dvc repro` builds the demo from this. `make reference` writes it.
tonemill_format: 1
ingest:
  source: demo-corpus/manifest.tsv
  lang: hak-sixian
  encoding: null
  tiers: null
  shard_size: 100
acoustics:
  channel: null
  raw_rate: null
normalize:
  lexicons: []
  given_tones: citation
  mandarin_spans: false
tag:
  models: null
train:
  aligner: null
align:
  choose_readings: true
pitch:
  repair: true
prosody:
  choose_tones: true
split:
  by: recording
  dev: 0.05
  test: 0.05
validate:
  max_rejected: null
  max_flagged: null
  min_hours: null
  expectations: []
report:
  clips: 100
