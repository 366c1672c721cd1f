/* Playing a stretch of a clip, exact to the sample. */

const player = { context: null, source: null, frame: 0 };

function decodeSamples(base64) {
  const bytes = Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));
  return Float32Array.from(new Int16Array(bytes.buffer), (sample) => sample / 32768);
}

function stopPlaying() {
  cancelAnimationFrame(player.frame);
  if (player.source) Object.assign(player.source, { onended: null }).stop();
  player.source = null;
  for (const node of $$(".playing, .sounding")) node.classList.remove("playing", "sounding");
}

/** Play from `start` to `end`, in seconds. `button` is lit meanwhile. */
function play(view, start, end, button) {
  stopPlaying();
  const context = (player.context ??= new AudioContext());
  const buffer = context.createBuffer(1, view.samples.length, view.clip.rate);
  buffer.copyToChannel(view.samples, 0);
  player.source = new AudioBufferSourceNode(context, { buffer });
  player.source.onended = stopPlaying;
  player.source.connect(context.destination);
  player.source.start(0, start, end - start);
  context.resume();
  $("#utterance").classList.add("playing");
  button?.classList.add("sounding");

  const began = context.currentTime;
  const follow = () => {
    const x = view.width * Math.min(start + context.currentTime - began, end) / view.seconds;
    const pane = $(".window");
    $(".playhead").style.left = `${Math.min(x, view.width - 2)}px`;
    if (!button && (x < pane.scrollLeft || x > pane.scrollLeft + pane.clientWidth)) pane.scrollLeft = x;
    player.frame = requestAnimationFrame(follow);
  };
  follow();
}
