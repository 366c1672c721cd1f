"""Editing as a person does, with Praat's own commands."""

import parselmouth
from parselmouth.praat import call


class Praat:
    """An object that is open in Praat. Tiers go by name, and intervals by a time."""

    def __init__(self, path):
        self.grid = parselmouth.read(str(path))

    def do(self, command, tier, *arguments):
        count = call(self.grid, "Get number of tiers")
        names = [call(self.grid, "Get tier name", n + 1) for n in range(count)]
        return call(self.grid, command, names.index(tier) + 1, *arguments)

    def label(self, tier, time):
        return self.do("Get label of interval", tier, self.do("Get interval at time", tier, time))

    def type(self, tier, time, text):
        self.do("Set interval text", tier, self.do("Get interval at time", tier, time), text)

    def join(self, tier, time):
        self.do("Remove boundary at time", tier, time)

    def divide(self, tier, time, left, right):
        self.do("Insert boundary", tier, time)
        self.type(tier, time - 1e-5, left)
        self.type(tier, time + 1e-5, right)

    def move(self, tier, time, to):
        left, right = self.label(tier, time - 1e-5), self.label(tier, time + 1e-5)
        self.join(tier, time)
        self.divide(tier, to, left, right)

    def save(self, path, command="Save as text file"):
        call(self.grid, command, str(path))
