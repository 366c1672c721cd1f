"""Deciding what an expression in digits means: a count, a date, a time, a phone number."""

import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from tonemill.annotators.text.normalization.number_patterns import (
    AMOUNT,
    ARITHMETIC,
    CURRENCIES,
    CURRENCY,
    FRACTION,
    OPERATORS,
    PROPORTIONS,
    UNIT,
    UNITS,
)
from tonemill.annotators.text.normalization.numerals import Numerals

CONTEXT_CHARACTERS = "第初拜年月日號樓箍"
"""The neighbours that matter even when they are romanized."""

_LIST_BEFORE = re.compile("(?:[0-9]+[、到至])+$")
_LIST_AFTER = re.compile("^(?:[、到至][0-9]+)+")
_LABEL_BEFORE = re.compile("(?:第|初|拜|星期|[週周]|民[國国]|明治|大正|昭和|分之)$")
_LABEL_AFTER = re.compile("[月十號号樓楼巷弄]|年[級级]|分之")
_LAST_PART_BEFORE = re.compile("[月點点百千萬万成高國国大]$")  # As in 3月2, 3萬2 and 高2.
_COUNTS_NOTHING = re.compile("的|是|係|加|[減减]|乘|除|等[於于]")
_DIALLED_BEFORE = re.compile(
    "(?:[電电][話话]|[手分][機机]|[專专][線线]|[傳传]真|[號号][碼码]|[編编區区][號号])"
    "[仔係是:： ]*$|[0-9]{4}[#＃轉转]$"
)
_SPAN_OF_YEARS = re.compile("年(?:[前來来]|以來|以来|的歷史|的历史|歷史|历史|[多久外])")
_DOLLARS = ("箍", "元", "圓", "圆", "塊", "块")
_SERVICE_NUMBERS = ("110", "119", "113", "165", "1999")
_CALL_BEFORE = re.compile("[敲拍打撥拨]$")


@dataclass(frozen=True)
class NumberReader:
    """Says one expression, given the few characters before and after it."""

    numerals: Numerals
    before: str = ""
    after: str = ""

    @classmethod
    def between(cls, numerals: Numerals, before: str, after: str) -> Self:
        """The items of a list share its neighbours, as in 第1、2名 and 1895到1945年."""
        return cls(numerals, _LIST_BEFORE.sub("", before), _LIST_AFTER.sub("", after))

    def say(self, written: str) -> str:
        for pattern, say in _FORMS:
            if (match := pattern.fullmatch(written)) and (said := say(self, *match.groups(""))):
                return said
        return "".join(self._plain(part) for part in re.findall("[0-9]+", written))

    def _money(self, currency: str, amount: str, magnitude: str) -> str:
        said = self._amount(amount) + magnitude.replace("万", "萬").replace("亿", "億")
        name = CURRENCIES.get(currency.strip(), "箍" if self.numerals.is_taigi else "元")
        if self.after.startswith(_DOLLARS):
            return said if name in _DOLLARS else name + said
        return said + self._unless_written(name, "美元")

    def _unless_written(self, unit: str, *synonyms: str) -> str:
        """The 號 of 5/21號 is said once."""
        return "" if self.after.startswith((unit, *synonyms)) else unit

    def _money_after(self, amount: str, currency: str) -> str:
        return self._money(currency, amount, "")

    def _arithmetic(self, written: str) -> str:
        """A hyphen right after another operator is the sign of a number."""
        operators = re.escape("".join(OPERATORS))
        terms = re.split(f"(?<![{operators}])([{operators}])", written.replace(" ", ""))
        return "".join(OPERATORS.get(term) or self._operand(term) for term in terms)

    def _operand(self, written: str) -> str:
        if share := re.fullmatch("([0-9]+)/([0-9]+)", written):
            return self._share(*share.groups())
        return NumberReader(self.numerals).say(written)

    def _fraction(self, whole: str, fraction: str) -> str:
        above, _, below = unicodedata.normalize("NFKC", fraction).partition("⁄")
        return (self._amount(whole, label=True) + "又" if whole else "") + self._share(above, below)

    def _negative(self, rest: str) -> str:
        return "負" + self.say(rest)

    def _measured(self, amounts: str, suffix: str) -> str:
        if suffix in PROPORTIONS:
            parts = re.split("%?[-~–]", amounts)
            bare = NumberReader(self.numerals, before="第")
            return PROPORTIONS[suffix] + "到".join(bare.say(part) for part in parts)
        unit = UNITS[suffix.lower()]
        return NumberReader(self.numerals, after=unit).say(amounts) + self._unless_written(unit)

    def _date(self, year: str, _separator: str, month: str, day: str) -> str | None:
        month_and_day = self._month_and_day(month, day)
        return month_and_day and f"{self._year(year)}年{month_and_day}"

    def _month_and_day(self, month: str, day: str) -> str | None:
        if not (1 <= int(month) <= 12 and 1 <= int(day) <= 31):
            return None
        unit = self._unless_written("日" if self.numerals.lang == "cmn" else "號", *"日號号")
        return f"{self.numerals.label(month)}月{self.numerals.label(day)}{unit}"

    def _time(self, hours: str, minutes: str, seconds: str) -> str | None:
        if int(hours) > 24:
            return None
        said = self.numerals.count(hours) + "點"
        for value, unit in ((minutes, "分"), (seconds, "秒")):
            if int(value or 0):
                said += self._minutes(value) + unit
        return said[:-1] + self._unless_written(said[-1])

    def _minutes(self, digits: str) -> str:
        return ("零" if 0 < int(digits) < 10 else "") + self.numerals.label(digits)

    def _ratio(self, written: str) -> str:
        return "比".join(self._amount(part, label=True) for part in written.split(":"))

    def _slashed(self, above: str, below: str) -> str | None:
        """1/2 and 3/10 are fractions, and 5/21, 12/3 and 01/02 are dates."""
        padded = above.startswith("0") or below.startswith("0")
        if padded or not int(above) < int(below) <= 10:
            if date := self._month_and_day(above, below):
                return date
            if len(above) == 4 and 1 <= int(below) <= 12:
                return f"{self._year(above)}年{self.numerals.label(below)}月"
        return self._share(above, below)

    def _share(self, above: str, below: str) -> str:
        return f"{self._amount(below, label=True)}分之{self._amount(above, label=True)}"

    def _range(self, first: str, mark: str, last: str) -> str | None:
        if mark == "-" and self._is_dialled(first, last):
            return None
        if mark == "-" and self.after.startswith(("號", "号")) and len(first) > len(last):
            return f"{self.say(first)}之{self.say(last)}"  # A house number.
        is_round = first.endswith("0") and last.endswith("0")
        if _is_year(first) and _is_year(last) and not (is_round or self._counts_something()):
            return f"{self._year(first)}到{self._year(last)}"
        return f"{self.say(first)}到{self.say(last)}"

    def _is_dialled(self, first: str, last: str) -> bool:
        if not (first + last).isdecimal():
            return False
        if _DIALLED_BEFORE.search(self.before) or (first.startswith("0") and len(last) > 2):
            return True
        rising = (len(first), first) < (len(last), last)
        rounded = first.endswith("0") and last.endswith("0")
        years = self.after.startswith("年") or (_is_year(first) and _is_year(last))
        return len(first) in (3, 4) and len(last) == 4 and not (rising and (rounded or years))

    def _dialled(self, written: str) -> str:
        return re.sub("[^0-9]", "", written)

    def _dotted(self, written: str) -> str:
        return written.replace(".", "點")

    def _plain(self, written: str) -> str:
        if not written.isdecimal():
            return self._amount(written)
        if self._is_label(written):
            return self.numerals.label(written)
        if self._is_year(written):
            return self._year(written)
        if len(written) == 2 and self.before.endswith(tuple("點点時时")) and self.after[:1] == "分":
            return self._minutes(written)
        if self._is_code(written):
            return written
        is_quantity = self._counts_something() or self.numerals.is_taigi
        return self._amount(written, label=not is_quantity)

    def _counts_something(self) -> bool:
        return self.after[:1].isalpha() and not _COUNTS_NOTHING.match(self.after)

    def _amount(self, written: str, label: bool = False) -> str:
        whole, point, decimals = written.replace(",", "").partition(".")
        if point and not self.numerals.is_taigi:
            label = True
        said = self.numerals.label(whole) if label else self.numerals.count(whole)
        return f"{said}點{decimals}" if point else said

    def _year(self, year: str) -> str:
        is_round = year.endswith("000") and self.numerals.lang != "cmn"
        return year if len(year) == 4 and not is_round else self.numerals.label(year)

    def _is_label(self, written: str) -> bool:
        """Whether the digits are a place in a series, whose 1 and 2 are no quantities."""
        if _LABEL_BEFORE.search(self.before) or _LABEL_AFTER.match(self.after):
            return len(written) < 9
        if self.before[-1:] + self.after[:1] in ("月日", "()", "（）"):
            return True
        ends_a_phrase = _LAST_PART_BEFORE.search(self.before) and not self._counts_something()
        return len(written) == 1 and bool(ends_a_phrase)

    def _is_year(self, written: str) -> bool:
        is_span = written.endswith("00") and _SPAN_OF_YEARS.match(self.after)
        named = self.after.startswith("年") or self.before.endswith(("西元", "公元"))
        return _is_year(written) and named and not is_span

    def _is_code(self, written: str) -> bool:
        """Whether the digits name something, and are read one by one."""
        if len(written) > 1 and written.startswith("0"):
            return len(written) > 2 or not self._counts_something()
        if written in _SERVICE_NUMBERS and _CALL_BEFORE.search(self.before):
            return True
        if len(written) > 2 and _DIALLED_BEFORE.search(self.before):
            return True
        return len(written) > 7 and not written.endswith("000") and not self._counts_something()


def _is_year(written: str) -> bool:
    return len(written) == 4 and written.isdecimal() and "1000" <= written < "2200"


_SAYINGS: dict[str, Callable[..., str | None]] = {
    rf"({CURRENCY})({AMOUNT})([千萬万億亿]*)": NumberReader._money,
    rf"({AMOUNT})([$€£¥])": NumberReader._money_after,
    r"[-~～–]": lambda _: "到",
    r"[-−](.+)": NumberReader._negative,
    rf"({ARITHMETIC})": NumberReader._arithmetic,
    rf"([0-9]*)({FRACTION})": NumberReader._fraction,
    rf"(.*(?:[0-9]|{FRACTION})) ?({UNIT})": NumberReader._measured,
    r"([12][0-9]{2,3})([-/.])([0-9]{1,2})\2([0-9]{1,2})": NumberReader._date,
    r"([0-9]{1,2}):([0-5][0-9])(?::([0-5][0-9]))?": NumberReader._time,
    r"([0-9]{1,8})/([0-9]{1,8})": NumberReader._slashed,
    r"([0-9][0-9,.:/]*)([-~–])([0-9][0-9,.:/]*)": NumberReader._range,
    r"([0-9][0-9/-]*)(~)([0-9][0-9/-]*)": NumberReader._range,
    rf"({AMOUNT}(?::{AMOUNT})+)": NumberReader._ratio,
    rf"({AMOUNT})": NumberReader._plain,
    r"([0-9]+(?:\.[0-9]+){2,})": NumberReader._dotted,
    r"([0-9+() -]+)": NumberReader._dialled,
}
_FORMS = [(re.compile(pattern), say) for pattern, say in _SAYINGS.items()]
