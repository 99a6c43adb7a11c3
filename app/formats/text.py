"""Turns a file's bytes into text, whatever its encoding and line ends."""

import codecs
import re

from solver import InputError

MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16's, with which it begins
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WESTERN = "cp1252"
CODE_PAGES = [WESTERN, "cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp932", "gbk", "cp949"]
ACCENTED_WORD = re.compile(rb"(?<![A-Za-z\x80-\xff])[A-Za-z]*[\x80-\xff][A-Za-z\x80-\xff]*")
SAMPLE = 2_000_000  # bytes in which to look for accented words


def decode(content: bytes, name: str, warnings: list[str]) -> str:
    encoding = next((encoding for mark, encoding in MARKS.items() if content.startswith(mark)), _unmarked(content))
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8" or _is_mostly_utf8(content):
            line = content[: error.start].decode(encoding, "ignore").count("\n") + 1
            message = f"The file is {encoding.upper()}, but this line is not. Save it again as UTF-8."
            raise InputError.at(f"{name}, line {line}", message, line=line) from None
        encoding = _code_page(content[max(error.start - 100, 0) :][:SAMPLE])
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            raise InputError.at(name, "It is neither a workbook nor text in a known encoding.") from None
        warnings.append(f"{name} is not UTF-8, and was read in the Windows code page {encoding.removeprefix('cp')}.")
    if re.search("[\x01-\x08]", text[:4000]):
        raise InputError.at(name, "It is neither a workbook nor text.")
    text = text.replace("\0", "").lstrip("\ufeff").rstrip("\x1a")  # what fixed-width and DOS exports pad with
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _unmarked(content: bytes) -> str:
    """UTF-16 shows in the zero byte of each plain letter."""
    even, odd = content[0:400:2], content[1:400:2]
    if odd.count(0) > len(odd) / 2:
        return "utf-16-le"
    return "utf-16-be" if even.count(0) > len(even) / 2 else "utf-8"


def _is_mostly_utf8(content: bytes) -> bool:
    text = content[:SAMPLE].decode(errors="replace")
    wrong = text.count("\ufffd")
    return content.startswith(codecs.BOM_UTF8) or len(text) - len(text.encode("ascii", "ignore")) - wrong >= wrong > 0


def _code_page(sample: bytes) -> str:
    """A few accented words fit several code pages, so the commonest wins unless it makes nonsense of them."""
    from charset_normalizer import from_bytes

    words = list(dict.fromkeys(ACCENTED_WORD.findall(sample)))[:2000]
    if sum(map(_looks_western, words)) >= 0.9 * len(words):
        return WESTERN
    matches = from_bytes(b" ".join(words), cp_isolation=CODE_PAGES, preemptive_behaviour=False)
    best = matches.best()
    return WESTERN if best is None or WESTERN in best.could_be_from_charset else best.encoding


def _looks_western(word: bytes) -> bool:
    """Other alphabets show as long runs of accents, and other accents as signs and letters that are rare in words."""
    text = word.decode(WESTERN, "replace")
    return not re.search("[À-ÿ]{4}|\ufffd|[A-Za-z][£¥¹¼¾¿Ÿ¯]|[£¥³¹¼¾¯Œ][a-zÀ-ÿ]|[ýÝþÞðÐ]|ì[a-z]|ù[a-z]", text)
