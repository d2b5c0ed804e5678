"""Text as people type it, read into words and numbers. The classes judge what those mean.

Nothing here recurses, and no power is expanded before its size is known.
"""

import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal

from catalogue.combinatorics.limits import MAX_DEPTH, MAX_LENGTH, MAX_ORDER
from catalogue.errors import InputError, brief

_SUPERSCRIPTS = re.compile("[⁰¹²³⁴⁵⁶⁷⁸⁹]+")
_STEP_TOKENS = re.compile(r"\^\{(\d+)\}|\^(\d+)|(.)", re.A)
_PAIRS = re.compile(r"[^()\[\]{}<>;|]+")
_DASHED_PAIR = re.compile(r"(?<!\d)(\d+) ?-+ ?(\d+)", re.A)
_LABEL = re.compile(r"([A-Za-z]) ?(\d+)", re.A)
_BRACKETS = dict(zip("([{<", ")]}>", strict=True))


def tidy(text: str) -> str:
    """`text` with plain spaces and dashes, and without quotes or the invisible marks of a paste."""
    if not isinstance(text, str):
        raise InputError(f"Expected text to parse, but got {type(text).__name__} {brief(text)}.")
    if len(text) > MAX_LENGTH:
        raise InputError(f"The text has {len(text):,} characters, past the limit of {MAX_LENGTH:,}.")
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _SUPERSCRIPTS.sub(r"^{\g<0>}", text))
        text = "".join(map(_plain, text))
    return " ".join(text.split()).strip("\"'$ ")


def _plain(character: str) -> str:
    category = unicodedata.category(character)
    if category == "Pd" or character == "−":
        return "-"
    if category == "Cf":
        return ""
    return {"⟨": "<", "⟩": ">", "“": '"', "”": '"', "‘": "'", "’": "'"}.get(character, character)


def without_constructors(text: str) -> str:
    """SageMath's `DyckWord([1, 0])` as `[1, 0]`, and its `(path, permutation)` as `path:permutation`."""
    if not re.match(r"\(? ?(DyckWord|OrderedTree|Permutation|PerfectMatching)\b", text):
        return text
    if not text.startswith("("):
        return text.partition("(")[2][:-1].strip("\"' ") if text.endswith(")") else text
    parts = re.findall(r"\[[^\[\]]*\]", text)
    if len(parts) in (2, 3) and re.fullmatch(r"[A-Za-z(), ]*", re.sub(r"\[[^\[\]]*\]", "", text)):
        return "/".join(parts[:-1]) + ":" + parts[-1]
    return text


def read_label(text: str) -> tuple[str, int] | None:
    """The letter and the id of a label such as T58, or None if `text` is no label."""
    found = _LABEL.fullmatch(text)
    if not found or found[1].upper() not in "PETM":
        return None
    if len(found[2]) > 4 * MAX_ORDER:  # (2n-1)!! has fewer than 4n digits at this order.
        raise InputError(f"{brief(text)} is past the limit of order {MAX_ORDER:,}.")
    return found[1].upper(), int(Decimal(found[2]))


def read_steps(text: str) -> str:
    """The word in U and D that `text` spells, which may not yet be a Dyck word."""
    bare = re.sub(r"[ ,\-·]", "", text).upper()
    if re.fullmatch(r"[UD]*", bare):
        return bare
    if re.fullmatch(r"[\[\]]+", bare):
        _check_brackets(text, "a Dyck path")
        word = bare.translate({91: "U", 93: "D"})
        if _closes_early(word):
            raise _malformed(text, "a Dyck path", "a tree needs one outer pair of brackets for its root")
        return word[1:-1]
    if re.fullmatch(r"[01]+|\[[01]+\]|\([01]+\)", bare):
        return bare.strip("[]()").translate({49: "U", 48: "D"})
    if re.fullmatch(r"[()]+", bare):
        return bare.translate({40: "U", 41: "D"})
    if re.fullmatch(r"\[[UD'\"]+\]", bare):
        return re.sub("[^UD]", "", bare)
    if re.search(r"\^[ {]*-", text):
        raise _malformed(text, "a Dyck path", "a power cannot be negative")
    return _expand_powers(text, bare)


def _closes_early(word: str) -> bool:
    height = 0
    for step in word[:-1]:
        height += 1 if step == "U" else -1
        if height == 0:
            return True
    return False


def _expand_powers(text: str, bare: str) -> str:
    # Among letters, parentheses only group. On their own they are steps as well.
    opening, closing = ("", "") if re.search("[UD]", bare) else ("U", "D")
    _check_brackets(text, "a Dyck path")
    word = ""
    groups: list[int] = []  # where each open group starts in the word
    last: int | None = None  # where the thing that a power would repeat starts
    for token in _STEP_TOKENS.finditer(bare):
        power, symbol = token[1] or token[2], token[3]
        if power and last is not None:
            times = int(power) if len(power) < 10 else 10**10
            if last + (len(word) - last) * times > 2 * MAX_ORDER:
                raise _too_long(text)
            word, last = word[:last] + word[last:] * times, None
        elif symbol in ("U", "D"):
            word, last = word + symbol, len(word)
        elif symbol == "(":
            groups.append(len(word))
            word, last = word + opening, None
        elif symbol == ")":
            word, last = word + closing, groups.pop()
        elif power or symbol == "^":
            raise _malformed(text, "a Dyck path", "a power needs a step or a group before it, and a number")
        else:
            raise _malformed(
                text, "a Dyck path", f"{symbol!r} is no step. Write U and D, 1 and 0, or ( and )"
            )
        if len(word) > 2 * MAX_ORDER:
            raise _too_long(text)
    return word


def read_numbers(text: str, what: str) -> tuple[int, ...]:
    """The integers of a flat list. One run of fewer than ten digits is read a digit at a time."""
    _check_brackets(text, what)
    inner = text[1:-1].strip() if text[:1] in _BRACKETS and text[-1] == _BRACKETS[text[0]] else text
    if re.fullmatch(r"\d+", inner, re.A) and inner == text:
        if len(inner) > 9:
            raise _malformed(text, what, "from order 10 on, put commas or spaces between the entries")
        return tuple(map(int, inner))
    if re.search(r"^,|, ?,", inner):
        raise _malformed(text, what, "an entry is missing before a comma")
    entries = re.split(r"(?:[ ,]|(?<=\d)-+|-+ )+", inner)
    return tuple(_number(entry, text, what) for entry in entries if entry)


def read_pairs(text: str) -> list[tuple[int, ...]] | None:
    """The pairs of `[(1,7),(2,5)]` or `1-7 2-5`, or None if `text` is one flat list instead."""
    what = "a perfect matching"
    _check_brackets(text, what)
    if _DASHED_PAIR.search(text) and not re.search(r"[^ ,;|()\[\]{}<>]", _DASHED_PAIR.sub("", text)):
        groups = [" ".join(pair) for pair in _DASHED_PAIR.findall(text)]
    else:
        groups = [group for group in _PAIRS.findall(text) if group.strip(", ")]
        if len(groups) == 1 and len(re.findall(r"\d+", text)) != 2:
            return None
    return [tuple(_number(entry, text, what) for entry in re.findall("[^ ,]+", group)) for group in groups]


def _number(entry: str, text: str, what: str) -> int:
    if not re.fullmatch(r"-?\d+", entry, re.A):
        raise _malformed(text, what, f"{brief(entry, 30)} is not an integer")
    if len(entry) > 18:
        raise _malformed(text, what, f"{brief(entry, 30)} is far too large")
    return int(entry)


def _check_brackets(text: str, what: str) -> None:
    waiting: list[str] = []
    for bracket in re.findall(r"[()\[\]{}<>]", text):
        if bracket in _BRACKETS:
            waiting.append(bracket)
            if len(waiting) > MAX_DEPTH:
                raise _malformed(text, what, f"its brackets nest past the limit of {MAX_DEPTH:,}")
        elif not waiting or _BRACKETS[waiting.pop()] != bracket:
            raise _malformed(text, what, f"a {bracket} has no opening partner")
    if waiting:
        raise _malformed(text, what, f"a {waiting[-1]} is never closed")


def _malformed(text: str, what: str, cause: str) -> InputError:
    return InputError(f"{brief(text)} is not {what}: {cause}.")


def _too_long(text: str) -> InputError:
    return InputError(f"{brief(text)} is past the limit of order {MAX_ORDER:,}.")


def digits(number: int) -> str:
    """`number` in decimal, however long: str() declines past 4,300 digits."""
    return format(Decimal(number), "f")


def compact(numbers: Iterable[object]) -> str:
    """A list as `[2,4,1,3]`."""
    return f"[{','.join(map(str, numbers))}]"
