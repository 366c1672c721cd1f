/* A wide-band spectrogram, as Praat draws one. It is computed here so that clips carry no images. */

const SPECTRUM_SIZE = 256;
const WINDOW_SECONDS = 0.008;
const TOP_HERTZ = 6000;
const DYNAMIC_RANGE_DB = 55;
const PRE_EMPHASIS = 0.97;

const COSINES = Float32Array.from({ length: SPECTRUM_SIZE }, (_, i) => Math.cos(2 * Math.PI * i / SPECTRUM_SIZE));
const SINES = Float32Array.from({ length: SPECTRUM_SIZE }, (_, i) => -Math.sin(2 * Math.PI * i / SPECTRUM_SIZE));

/** A radix-2 Fourier transform, in place. */
function transform(real, imaginary) {
  for (let i = 1, j = 0; i < SPECTRUM_SIZE; i++) {
    let bit = SPECTRUM_SIZE >> 1;
    for (; j & bit; bit >>= 1) j ^= bit;
    j ^= bit;
    if (i < j) [real[i], real[j]] = [real[j], real[i]];
  }
  for (let half = 1; half < SPECTRUM_SIZE; half *= 2) {
    const stride = SPECTRUM_SIZE / (2 * half);
    for (let start = 0; start < SPECTRUM_SIZE; start += 2 * half) {
      for (let k = 0; k < half; k++) {
        const a = start + k, b = a + half, cos = COSINES[k * stride], sin = SINES[k * stride];
        const re = real[b] * cos - imaginary[b] * sin, im = real[b] * sin + imaginary[b] * cos;
        real[b] = real[a] - re;
        imaginary[b] = imaginary[a] - im;
        real[a] += re;
        imaginary[a] += im;
      }
    }
  }
}

/** Levels in dB, a row for each frequency from the top down and a column for each moment. */
function spectrumLevels(samples, rate, columns, rows) {
  const length = Math.round(WINDOW_SECONDS * rate);
  const taper = Float32Array.from({ length }, (_, i) => Math.sin(Math.PI * (i + 0.5) / length) ** 2);
  const real = new Float32Array(SPECTRUM_SIZE), imaginary = new Float32Array(SPECTRUM_SIZE);
  const levels = new Float32Array(columns * rows);
  for (let column = 0; column < columns; column++) {
    const first = Math.round((column + 0.5) * samples.length / columns - length / 2);
    real.fill(0);
    imaginary.fill(0);
    for (let i = Math.max(0, 1 - first); i < length && first + i < samples.length; i++) {
      real[i] = taper[i] * (samples[first + i] - PRE_EMPHASIS * samples[first + i - 1]);
    }
    transform(real, imaginary);
    for (let bin = 0; bin < rows; bin++) {
      const power = real[bin] ** 2 + imaginary[bin] ** 2;
      levels[(rows - 1 - bin) * columns + column] = 10 * Math.log10(power + 1e-12);
    }
  }
  return levels;
}

/** A canvas in which `ink` is the more opaque the louder the sound. */
function spectrogram(samples, rate, columns, ink) {
  const rows = Math.round(SPECTRUM_SIZE * TOP_HERTZ / rate);
  const levels = spectrumLevels(samples, rate, columns, rows);
  const loudest = levels.reduce((a, b) => Math.max(a, b), -60);
  const image = new ImageData(columns, rows);
  levels.forEach((level, i) => {
    image.data[4 * i + 3] = 255 * Math.max(0, 1 + (level - loudest) / DYNAMIC_RANGE_DB) ** 1.4;
  });
  const canvas = element("canvas", { width: columns, height: rows });
  const pen = canvas.getContext("2d");
  pen.putImageData(image, 0, 0);
  Object.assign(pen, { globalCompositeOperation: "source-in", fillStyle: ink });
  pen.fillRect(0, 0, columns, rows);
  return canvas;
}
