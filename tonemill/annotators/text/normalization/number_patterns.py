"""How numbers are written, with their units, currencies and signs."""

from tonemill.annotators.text.normalization.characters import HAN

CURRENCIES = {"US$": "美金", "USD": "美金", "€": "歐元", "£": "英鎊", "¥": "元", "RMB": "元"}
UNITS = {
    "km": "公里",
    "kg": "公斤",
    "cm": "公分",
    "mm": "毫米",
    "m": "公尺",
    "g": "公克",
    "mg": "毫克",
    "ml": "毫升",
    "m²": "平方公尺",
    "km²": "平方公里",
    "cm²": "平方公分",
    "℃": "度",
    "°c": "度",
    "°": "度",
}
PROPORTIONS = {"%": "百分之", "‰": "千分之"}
OPERATORS = {
    sign: word
    for signs, word in {"+": "加", "-−": "減", "×x*": "乘", "÷": "除以", "=＝": "等於"}.items()
    for sign in signs
}

CURRENCY = r"(?:NT[$D]?|US\$|TWD|USD|RMB|[$€£¥]) ?"
UNIT = (
    rf"[%‰]|℃|°C|°|(?i:[kc]?m²|km|kg|cm|mm|mg|ml)(?![^\W{HAN}])"
    rf"|(?<! )[mg](?![^\W{HAN}]|[\u0300-\u036f-])"  # After a space, m is a syllable.
)
AMOUNT = r"(?:[0-9]{1,3}(?:,[0-9]{3})+(?![0-9])|[0-9]+)(?:\.[0-9]+)?"
FRACTION = "[¼-¾⅐-⅞]"

# A hyphen between numbers is an operator only in an equation.
_OPERAND = rf"(?:[0-9]*{FRACTION}|[0-9]+/[0-9]+|{AMOUNT}%?)"
_EQUATION = rf"{_OPERAND}(?: ?[-−+×x*÷] ?{_OPERAND}){{0,8}} ?[=＝] ?[-−]?{_OPERAND}"
ARITHMETIC = rf"{_EQUATION}|{_OPERAND}(?:(?: ?[+×÷] ?|[x*]){_OPERAND}){{1,8}}"

_PHONE_PREFIX = (
    r"\+(?=(?:[ -]?[0-9]){7})[0-9]{1,3}[ -]?[0-9]{1,4}"  # A country code.
    r"|\(0[0-9]{1,3}\) ?[0-9]{3,8}|0[0-9]{1,3}(?= [0-9]{3})"  # An area code.
)
# After most words a hyphen is a dash, as in 附件-1 and 3月-5月, but 氣溫-5度 is below zero.
_MINUS = (
    rf"(?<![^\s(（，、：是係於于為为到至])-|(?<![0-9])−|(?<=[{HAN}])(?<!度)-(?={AMOUNT} ?[度℃°%])"
)
_AMOUNTS = rf"{AMOUNT}(?:(?:%(?=[-~]))?[-~–/:.]{AMOUNT}){{0,8}}"

NUMBER = (
    rf"(?:{_PHONE_PREFIX})(?:[ -][0-9]{{3,8}}){{0,3}}(?![0-9])"
    rf"|{CURRENCY}{AMOUNT}[千萬万億亿]*|{AMOUNT}[$€£¥](?![0-9])"
    rf"|(?:{_MINUS})?(?:{ARITHMETIC}|[0-9]*{FRACTION}|{_AMOUNTS})(?: ?(?:{UNIT}))?"
)
"""One whole expression."""
