"""A recurrent network with a word-rate layer that feeds a syllable-rate layer, in NumPy.

Both layers are Elman layers that run in both directions. Arrays are step × sentence × feature.
"""

from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float32]
Weights = dict[str, Array]

_WORD_UNITS, _SYLLABLE_UNITS = 8, 24  # In each direction.
_BATCH = 24
_EPOCHS = 40
_STEPS = 300, 1500  # The fewest and the most, whatever the size of the corpus.
_LEARNING_RATE = 0.006
_PENALTY = 0.03  # On the squares of the weights.
_DROPOUT = 0.1
_HUBER_DELTA = 1.5  # Standard deviations.
_SENTENCE_SHARE = 0.8  # Of the error that a whole sentence shares, the part that is forgiven.


class Inputs(NamedTuple):
    """One sentence: a row for each word, a row for each syllable, and each syllable's word."""

    words: Array
    syllables: Array
    word_of: NDArray[np.intp]


class Batch(NamedTuple):
    """Sentences side by side. Padding is all zeros, and no real row is."""

    words: Array
    syllables: Array
    membership: Array
    """Sentence × syllable × word: 1 where the syllable is in the word."""

    @classmethod
    def of(cls, sentences: Sequence[Inputs]) -> "Batch":
        words = _padded([sentence.words for sentence in sentences], 0)
        syllables = _padded([sentence.syllables for sentence in sentences], 0)
        membership = np.zeros((len(sentences), len(syllables), len(words)), np.float32)
        for own, sentence in zip(membership, sentences, strict=True):
            own[np.arange(len(sentence.word_of)), sentence.word_of] = 1
        return cls(words, syllables, membership)


def predict(weights: Weights, sentence: Inputs) -> Array:
    return forward(weights, Batch.of([sentence]))[0][:, 0]


def train(sentences: Sequence[Inputs], targets: Sequence[Array], seed: int) -> Weights:
    """Fit standardized targets, in which NaN is a value that was not measured, with Adam."""
    random = np.random.default_rng(seed)
    lengths = [len(target) + random.uniform(0, 3) for target in targets]
    groups = np.array_split(np.argsort(lengths), -(-len(lengths) // _BATCH))
    batches = [
        (Batch.of([sentences[i] for i in group]), _padded([targets[i] for i in group], np.nan))
        for group in groups
    ]
    weights = initial_weights(sentences[0], targets[0].shape[1], random)
    means = {name: np.zeros_like(weight) for name, weight in weights.items()}
    squares = {name: np.zeros_like(weight) for name, weight in weights.items()}
    steps = int(np.clip(_EPOCHS * len(batches), *_STEPS))
    order = np.concatenate(
        [random.permutation(len(batches)) for _ in range(0, steps, len(batches))]
    )
    for step, number in enumerate(order[:steps].tolist(), 1):
        batch, wanted = batches[number]
        outputs, backward = forward(weights, batch, random)
        rate = _LEARNING_RATE * (1 - step / steps)
        for name, gradient in backward(_loss_gradient(outputs - wanted)).items():
            gradient += _PENALTY * weights[name]
            means[name] += 0.1 * (gradient - means[name])
            squares[name] += 0.01 * (gradient**2 - squares[name])
            spread = np.sqrt(squares[name] / (1 - 0.99**step)) + 1e-3
            weights[name] -= rate * means[name] / spread
    return weights


def initial_weights(sentence: Inputs, outputs: int, random: np.random.Generator) -> Weights:
    word_features, syllable_features = sentence.words.shape[1], sentence.syllables.shape[1]
    shapes = {
        "word_input": (word_features, 2 * _WORD_UNITS),
        "word_loop": (2, _WORD_UNITS, _WORD_UNITS),
        "word_output": (2 * _WORD_UNITS, 2 * _SYLLABLE_UNITS),
        "syllable_input": (syllable_features, 2 * _SYLLABLE_UNITS),
        "syllable_loop": (2, _SYLLABLE_UNITS, _SYLLABLE_UNITS),
        "output": (2 * _SYLLABLE_UNITS, outputs),
    }
    weights = {name: random.normal(0, 0.05, shape) for name, shape in shapes.items()}
    weights["shortcut"] = np.zeros((syllable_features, outputs))
    return {name: weight.astype(np.float32) for name, weight in weights.items()}


def forward(
    weights: Weights, batch: Batch, dropout: np.random.Generator | None = None
) -> tuple[Array, Callable[[Array], Weights]]:
    """The outputs, and a function from a loss's gradient at them to its gradient at the weights."""
    words, syllables = _with_dropout(batch.words, dropout), _with_dropout(batch.syllables, dropout)
    word_states, through_words = _recur(
        _times(words, weights["word_input"]), weights["word_loop"], batch.words
    )
    from_words = (batch.membership @ word_states.swapaxes(0, 1)).swapaxes(0, 1)
    drive = _times(syllables, weights["syllable_input"]) + from_words @ weights["word_output"]
    states, through_syllables = _recur(drive, weights["syllable_loop"], batch.syllables)

    def backward(at_outputs: Array) -> Weights:
        at_drive, at_syllable_loop = through_syllables(at_outputs @ weights["output"].T)
        at_from_words = (at_drive @ weights["word_output"].T).swapaxes(0, 1)
        at_word_states = (batch.membership.swapaxes(1, 2) @ at_from_words).swapaxes(0, 1)
        at_word_drive, at_word_loop = through_words(at_word_states)
        return {
            "word_input": _outer(words, at_word_drive),
            "word_loop": at_word_loop,
            "word_output": _outer(from_words, at_drive),
            "syllable_input": _outer(syllables, at_drive),
            "syllable_loop": at_syllable_loop,
            "output": _outer(states, at_outputs),
            "shortcut": _outer(syllables, at_outputs),
        }

    return states @ weights["output"] + _times(syllables, weights["shortcut"]), backward


def _recur(
    drive: Array, loop: Array, inputs: Array
) -> tuple[Array, Callable[[Array], tuple[Array, Array]]]:
    """A layer's states, and a function that takes a gradient back to `drive` and `loop`."""
    real = np.asarray(inputs.any(axis=2, keepdims=True))
    drives, live = _by_direction(drive), np.stack([real, real[::-1]], axis=1)
    states = np.zeros((len(drives) + 1, *drives.shape[1:]), drive.dtype)
    for step in range(len(drives)):
        states[step + 1] = np.tanh(drives[step] + states[step] @ loop) * live[step]

    def backward(at_states: Array) -> tuple[Array, Array]:
        at_drives, slopes = _by_direction(at_states), (1 - states[1:] ** 2) * live
        carried = np.zeros_like(states[0])
        for step in reversed(range(len(drives))):
            at_drives[step] = (at_drives[step] + carried) * slopes[step]
            carried = at_drives[step] @ loop.swapaxes(1, 2)
        return _in_order(at_drives), (states[:-1].swapaxes(2, 3) @ at_drives).sum(axis=0)

    return _in_order(states[1:]), backward


def _by_direction(array: Array) -> Array:
    """Step × direction × sentence × unit, the second half of the units with time reversed."""
    ahead, back = np.split(array, 2, axis=2)
    return np.stack([ahead, back[::-1]], axis=1)


def _in_order(array: Array) -> Array:
    return np.concatenate([array[:, 0], array[::-1, 1]], axis=2)


def _loss_gradient(errors: Array) -> Array:
    """The gradient of a Huber loss that forgives most of what a sentence's errors share.

    That part is a take's own loudness, register and tempo, which its text does not explain.
    """
    known = ~np.isnan(errors)
    errors = np.where(known, errors, 0)
    shared = errors.sum(axis=0) / (known.sum(axis=0) + 1)
    gradient = np.clip(errors - _SENTENCE_SHARE * shared, -_HUBER_DELTA, _HUBER_DELTA) * known
    return np.asarray(gradient / max(known.any(axis=2).sum(), 1), np.float32)


def _with_dropout(inputs: Array, random: np.random.Generator | None) -> Array:
    if random is None:
        return inputs
    places = np.flatnonzero(inputs != 0)
    kept = places[random.random(len(places)) >= _DROPOUT]
    dropped = np.zeros_like(inputs)
    dropped.ravel()[kept] = inputs.ravel()[kept] / (1 - _DROPOUT)
    return dropped


def _times(inputs: Array, weight: Array) -> Array:
    """`inputs @ weight` as one product of matrices, which is several times faster."""
    return (inputs.reshape(-1, len(weight)) @ weight).reshape(*inputs.shape[:2], -1)


def _outer(inputs: Array, gradients: Array) -> Array:
    return np.tensordot(inputs, gradients, ((0, 1), (0, 1)))


def _padded(rows: Sequence[Array], fill: float) -> Array:
    padded = np.full((max(map(len, rows)), len(rows), rows[0].shape[1]), fill, rows[0].dtype)
    for number, own in enumerate(rows):
        padded[: len(own), number] = own
    return padded
