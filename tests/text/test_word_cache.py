from tonemill.annotators.text.word_cache import WordCache, word_cache


def test_the_cache_stays_small_and_right_on_endless_new_words():
    cache, largest = WordCache(), 0
    for start in range(0, 200_000, 7000):
        words = ["0", *map(str, range(start, start + 7000))]
        assert cache.of_all(words, lambda new: map(int, new)) == list(map(int, words))
        largest = max(largest, len(cache))
    assert 7000 < largest <= 20_000


def test_only_short_words_are_remembered():
    computed = []
    size = word_cache(lambda word: computed.append(word) or len(word))
    assert [size(word) for word in ["食飯", "食飯", "飯" * 20, "飯" * 20]] == [2, 2, 20, 20]
    assert computed == ["食飯", "飯" * 20, "飯" * 20]
