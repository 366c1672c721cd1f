/* The rows of the utterance view. Each is {name, height, node}, and may have the `range` of its axis.
   `view` holds the clip, its samples, its length in seconds and its width in pixels. */

/** Where a stretch of time lies in a lane, as a style. */
const stretch = (view, start, end) => ({
  left: `${100 * start / view.seconds}%`,
  width: `${100 * (Math.min(end, view.seconds) - start) / view.seconds}%`,
});

function canvasLane(view, name, height, draw) {
  const scale = Math.min(devicePixelRatio, 2);
  const node = element("canvas", { className: "lane", width: view.width * scale, height: height * scale });
  node.onclick = (event) => play(view, view.seconds * event.offsetX / node.clientWidth, view.seconds);
  const pen = node.getContext("2d");
  pen.scale(scale, scale);
  draw(pen, height);
  return { name, height, node };
}

function waveformLane(view) {
  const { samples, width } = view;
  const peak = samples.reduce((most, sample) => Math.max(most, Math.abs(sample)), 0.01);
  return canvasLane(view, "wave", 56, (pen, height) => {
    const y = (sample) => height / 2 * (1 - 0.92 * sample / peak);
    pen.fillStyle = colour("note");
    for (let x = 0; x < width; x++) {
      let low = 0, high = 0;
      for (const sample of samples.subarray(x * samples.length / width, (x + 1) * samples.length / width)) {
        low = Math.min(low, sample);
        high = Math.max(high, sample);
      }
      pen.fillRect(x, y(high), 1, Math.max(y(low) - y(high), 0.6));
    }
  });
}

function spectrogramLane(view) {
  const lane = canvasLane(view, "spectrum", 112, (pen, height) => {
    const image = spectrogram(view.samples, view.clip.rate, view.width, colour("ink"));
    pen.drawImage(image, 0, 0, view.width, height);
  });
  return { ...lane, range: ["0", `${TOP_HERTZ / 1000} kHz`] };
}

/** F0 on a log scale, so that an octave is the same step wherever it lies. */
function pitchLane(view) {
  const frames = view.clip.pitch;
  const hertz = frames.flatMap(([, raw, f0, repair]) => [repair && raw, f0]).filter(Boolean);
  if (!hertz.length) return null;
  const low = 10 * Math.floor(Math.min(...hertz) / 11), high = 10 * Math.ceil(Math.max(...hertz) / 9);
  const lane = canvasLane(view, "F0", 92, (pen, height) => {
    pen.fillStyle = colour("line");
    for (const time of view.clip.syllables.flatMap(({ start, end }) => [start, end])) {
      if (time !== null) pen.fillRect(Math.round(view.width * time / view.seconds) - 1, 0, 1, height);
    }
    const dot = (time, f0, name) => {
      const y = height * Math.log(high / f0) / Math.log(high / Math.max(low, 1));
      pen.fillStyle = name;
      pen.beginPath();
      pen.arc(view.width * time / view.seconds, y, 1.7, 0, 2 * Math.PI);
      pen.fill();
    };
    const [kept, replaced, unvoiced] = ["ok", "rejected", "line"].map(colour);
    for (const [time, raw, f0, repair] of frames) {
      if (raw && raw !== f0) dot(time, raw, repair ? replaced : unvoiced);
      if (f0) dot(time, f0, kept);
    }
  });
  return { ...lane, range: [`${low}`, `${high} Hz`] };
}

/** `describe` gives a row's label, the smaller line under it, and its tooltip. */
function tierLane(view, name, height, describe) {
  const rows = view.clip[name].filter(({ start }) => start !== null && start < view.seconds);
  const buttons = rows.map((row) => {
    const [label, detail, ...facts] = describe(row);
    const length = `${Math.round(1000 * (row.end - row.start))} ms`;
    const button = element("button", {
      type: "button",
      className: row.phone === "sil" ? "silent" : "",
      title: [label, ...facts, length].filter(Boolean).join(" · "),
      style: stretch(view, row.start, row.end),
      onclick: () => play(view, row.start, row.end, button),
    }, label, detail ? element("small", { lang: "en" }, detail) : null);
    return button;
  });
  const node = element("div", { className: `lane ${name}`, lang: "zh-Hant" }, ...buttons);
  return rows.length ? { name, height, node } : null;
}

function secondsLane(view) {
  const step = view.width / view.seconds > 600 ? 0.1 : 0.5;
  const ticks = Array.from({ length: Math.ceil(view.seconds / step - 0.4) }, (_, i) =>
    element("span", { style: { left: stretch(view, i * step, 0).left } }, (i * step).toFixed(1)));
  return { name: "seconds", height: 18, node: element("div", { className: "lane seconds" }, ...ticks) };
}

function lanes(view) {
  const syllable = ({ text, reading, surface, f0_mean, break_after }) => [
    text,
    surface ?? reading,
    reading === surface ? reading : `${reading} spoken as ${surface}`,
    f0_mean && `${Math.round(f0_mean)} Hz`,
    break_after && `then ${break_after}`,
  ];
  const hasWords = view.clip.lang !== "phones";
  return [
    waveformLane(view),
    spectrogramLane(view),
    pitchLane(view),
    hasWords && tierLane(view, "words", 40, ({ text, pos, reading }) => [text, pos, reading, pos]),
    hasWords && tierLane(view, "syllables", 42, syllable),
    tierLane(view, "phones", 24, ({ phone }) => [phone]),
    secondsLane(view),
  ].filter(Boolean);
}
