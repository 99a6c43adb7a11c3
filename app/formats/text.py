"""Turns a file's bytes into text."""

from solver import InputError


def decode(content: bytes, name: str) -> str:
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError as error:
        raise InputError.at(name, f"Byte {error.start:,} is not UTF-8 text. Save the file as UTF-8.") from None
