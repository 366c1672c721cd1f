/* The utterance view. A clip is loaded when it is opened, and only one is kept. */

const PIXELS_PER_SYLLABLE = 56; // Room for a reading. A clip that needs more than the window scrolls.
const MIN_PIXELS_PER_SECOND = 100;
const MAX_WIDTH = 16000; // Browsers refuse a much wider canvas.
const NAMES_WIDTH = 100; // With the view's padding.

const clipButtons = $$("#clips button");
const clipNumbers = new Map(clipButtons.map((button, number) => [JSON.parse(button.dataset.id), number]));
const opened = { number: null, clip: null, width: 0 };

function openClip(number) {
  clipButtons[opened.number]?.removeAttribute("aria-current");
  const button = clipButtons[number];
  button.setAttribute("aria-current", "true");
  if (document.activeElement !== button) $("#clips").scrollTo(button.offsetLeft, button.offsetTop - 100);
  opened.number = number;
  stopPlaying();
  load(`clip-${number}`, $("#utterance"));
}

tonemill.showClip = (number, clip) => {
  if (number !== opened.number) return; // The reader has moved on while it loaded.
  opened.clip = clip;
  drawClip();
};

function drawClip() {
  const { clip } = opened;
  stopPlaying();
  opened.width = $("#utterance").clientWidth;
  const view = clip.pcm && viewOf(clip);
  const findings = clip.findings.map(({ severity, code, message }) =>
    element("p", { className: `notice ${severity}` }, element("b", {}, code), " ", message));
  const faults = findings.filter((node) => !node.matches(".info"));
  $("#utterance").replaceChildren(
    heading(clip, view),
    ...faults,
    ...(view ? [timeline(view), legend(view)] : []),
    ...(view && clip.phones.length ? [] : [glosses(clip)]),
    ...findings.filter((node) => !faults.includes(node)),
    ...(view ? [howToCorrect(clip)] : []));
  const fault = $("#utterance .span");
  if (fault) $(".window").scrollLeft = fault.offsetLeft - $(".window").clientWidth / 2;
}

function viewOf(clip) {
  const samples = decodeSamples(clip.pcm);
  const seconds = samples.length / clip.rate;
  const lengths = clip.syllables.map(({ start, end }) => end - start).filter(Boolean).sort((a, b) => a - b);
  const zoom = PIXELS_PER_SYLLABLE / (lengths[lengths.length >> 1] ?? Infinity);
  const wanted = Math.max(opened.width - NAMES_WIDTH, seconds * Math.max(zoom, MIN_PIXELS_PER_SECOND));
  return { clip, samples, seconds, width: Math.round(Math.min(wanted, MAX_WIDTH)) };
}

function heading(clip, view) {
  const facts = [
    clip.utterance_id,
    clip.speaker,
    clip.duration && `${clip.duration.toFixed(2)} s`,
    clip.offset && `from ${clip.offset.toFixed(2)} s of ${clip.audio}`,
    clip.align_score !== null && `alignment score ${clip.align_score.toFixed(2)}`,
  ];
  const toggle = () => (player.source ? stopPlaying() : play(view, 0, view.seconds));
  return element("div", { className: `heading ${clip.status}` },
    view ? element("button", { type: "button", className: "play", ariaLabel: "Play or stop", onclick: toggle }) : null,
    element("div", {},
      element("p", { className: "text", lang: "zh-Hant" }, clip.text_raw),
      element("small", { className: "text" }, facts.filter(Boolean).join(" · "))),
    element("span", { className: "badge" }, clip.status));
}

function timeline(view) {
  const rows = lanes(view);
  const names = rows.map(({ name, height, node, range = [] }) => {
    node.style.height = `${height}px`;
    const limits = range.map((limit) => element("small", {}, limit)).reverse();
    return element("div", { style: { height: `${height}px` } }, name, ...limits);
  });
  const spans = view.clip.findings
    .filter(({ severity, start, end }) => severity !== "info" && end !== null && start < view.seconds)
    .map(({ severity, start, end }) =>
      element("div", { className: `span ${severity}`, style: stretch(view, start, end) }));
  return element("div", { className: "timeline" },
    element("div", { className: "names" }, ...names),
    element("div", { className: "window" },
      element("div", { className: "lanes", style: { width: `${view.width}px` } },
        ...rows.map(({ node }) => node), ...spans, element("div", { className: "playhead" }))));
}

function legend({ clip, seconds, width }) {
  const repairs = [...new Set(clip.pitch.map(([, , , repair]) => repair).filter(Boolean))];
  const entries = [
    clip.pitch.length && ["ok", "F0"],
    repairs.length && ["rejected", `raw F0, where it was repaired (${repairs.join(", ")})`],
    clip.phones.length && [null, "Click a word, syllable or phone to hear it."],
    width > opened.width - NAMES_WIDTH && [null, "Scroll sideways for the rest."],
    clip.duration > seconds + 0.1 && [null, `Only the first ${Math.round(seconds)} seconds are shown.`],
  ];
  return element("p", { className: "legend" }, ...entries.filter(Boolean).map(([className, text]) =>
    element("span", className ? { className } : {}, text)));
}

function howToCorrect(clip) {
  const step = (purpose, format) => [
    element("small", {}, purpose),
    element("pre", { className: "text" }, `tonemill export . --format ${format} --out ${format}s ${clip.option}`),
  ];
  return element("details", {},
    element("summary", {}, "Correct this utterance in Praat"),
    ...step("For times, readings, words, tags and breaks:", "textgrid"),
    ...(clip.pitch.length ? step("For F0:", "pitchtier") : []),
    element("small", {}, "Edit the file, save it in corrections/ under the same name, and build again."));
}

/** The words with their readings and tags, for an utterance without times. */
function glosses(clip) {
  return element("div", { className: "glosses" }, ...clip.words.map(({ text, reading, pos }) =>
    element("span", { className: "text", lang: "zh-Hant" }, text,
      element("small", { lang: "en" }, reading ?? "?"), element("small", { lang: "en" }, pos))));
}

if (clipButtons.length) {
  clipButtons.forEach((button, number) => {
    button.onclick = () => openClip(number);
    button.onkeydown = (event) => {
      const step = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 }[event.key];
      const next = clipButtons[number + step];
      if (!next) return;
      event.preventDefault();
      next.focus();
      next.click();
    };
  });
  const redraw = () => opened.clip && drawClip();
  addEventListener("resize", () => $("#utterance").clientWidth !== opened.width && redraw());
  matchMedia("(prefers-color-scheme: dark)").onchange = redraw;
  openClip(0);
}
