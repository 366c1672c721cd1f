# `dvc repro` builds the demo from this. `make reference` writes it.
stages:
  demo:
    desc: Synthesize the demo's recordings
    cmd: tonemill demo --corpus-only --out demo-corpus
    deps:
    - tonemill/pipelines/demo/sentences.txt
    outs:
    - demo-corpus
  ingest:
    desc: List the transcripts and recordings
    cmd: tonemill stage ingest
    always_changed: true
    params:
    - ingest
    outs:
    - interim/version.txt
    - interim/transcripts
    - interim/recordings
    - interim/given/lexicons
    - interim/given/text-models
    - interim/given/aligner
    - interim/given/corrections
    deps:
    - demo-corpus
  acoustics:
    desc: Decode each recording once
    cmd: tonemill stage acoustics
    deps:
    - interim/version.txt
    - interim/recordings
    params:
    - acoustics
    outs:
    - interim/acoustics
    - interim/store/format.txt:
        cache: false
        persist: true
  normalize:
    desc: Normalize spelling and romanization
    cmd: tonemill stage normalize
    deps:
    - interim/version.txt
    - interim/transcripts
    - interim/given/lexicons
    - interim/given/corrections
    params:
    - normalize
    - ingest.lang
    - ingest.encoding
    outs:
    - interim/normalize
  tag:
    desc: Find words, tags and readings
    cmd: tonemill stage tag
    deps:
    - interim/version.txt
    - interim/normalize
    - interim/given/lexicons
    - interim/given/text-models
    params:
    - tag
    - ingest.lang
    - ingest.encoding
    outs:
    - interim/tag
  train:
    desc: Train the aligner
    cmd: tonemill stage train
    deps:
    - interim/version.txt
    - interim/tag
    - interim/acoustics
    - interim/given/aligner
    params:
    - train
    outs:
    - models/aligner
    - interim/train
  align:
    desc: Align the transcripts with the audio
    cmd: tonemill stage align
    deps:
    - interim/version.txt
    - models/aligner
    - interim/tag
    - interim/acoustics
    params:
    - align
    outs:
    - interim/align
  resolve:
    desc: Apply corrections and redo tone sandhi
    cmd: tonemill stage resolve
    deps:
    - interim/version.txt
    - interim/align
    - interim/acoustics
    - interim/given/corrections
    - interim/given/lexicons
    params:
    - ingest.lang
    - ingest.encoding
    outs:
    - interim/resolve
  pitch:
    desc: Track and repair pitch
    cmd: tonemill stage pitch
    deps:
    - interim/version.txt
    - interim/resolve
    - interim/acoustics
    - interim/given/corrections
    params:
    - pitch
    - ingest.lang
    - ingest.encoding
    outs:
    - interim/pitch
  prosody:
    desc: Measure syllables, check tones and label breaks
    cmd: tonemill stage prosody
    deps:
    - interim/version.txt
    - interim/pitch
    - interim/acoustics
    params:
    - prosody
    outs:
    - interim/prosody
  tables:
    desc: Write the tables
    cmd: tonemill stage tables
    deps:
    - interim/version.txt
    - interim/transcripts
    - interim/normalize
    - interim/tag
    - interim/train
    - interim/align
    - interim/resolve
    - interim/pitch
    - interim/prosody
    - interim/given/corrections
    params:
    - split
    - ingest.lang
    - ingest.encoding
    outs:
    - tables/utterances.parquet:
        persist: true
    - tables/words.parquet:
        persist: true
    - tables/syllables.parquet:
        persist: true
    - tables/phones.parquet:
        persist: true
    - tables/pitch.parquet:
        persist: true
    - tables/findings.parquet:
        persist: true
  validate:
    desc: Check the tables
    cmd: tonemill stage validate
    deps:
    - interim/version.txt
    - tables/utterances.parquet
    - tables/words.parquet
    - tables/syllables.parquet
    - tables/phones.parquet
    - tables/pitch.parquet
    - tables/findings.parquet
    - interim/transcripts
    params:
    - validate
    - split
    outs:
    - interim/validate
  report:
    desc: Write the report
    cmd: tonemill stage report
    deps:
    - interim/version.txt
    - tables/utterances.parquet
    - tables/words.parquet
    - tables/syllables.parquet
    - tables/phones.parquet
    - tables/pitch.parquet
    - tables/findings.parquet
    - interim/validate
    - interim/prosody
    - interim/given/lexicons
    params:
    - report
    - ingest.lang
    - ingest.encoding
    outs:
    - report/index.html:
        cache: false
    - report/assets:
        cache: false
    metrics:
    - metrics.json:
        cache: false
