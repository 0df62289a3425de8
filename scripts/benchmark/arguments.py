"""Types of values on the scripts' command lines."""

from argparse import ArgumentTypeError
from typing import Callable, Collection, TypeVar

Item = TypeVar("Item")


def list_of(item: Callable[[str], Item]) -> Callable[[str], list[Item]]:
    return lambda text: [item(word) for word in text.split(",")]


def one_of(names: Collection[str], name: str) -> str:
    if name not in names:
        raise ArgumentTypeError(f"'{name}' is none of {', '.join(names)}")
    return name


def positive(text: str) -> int:
    if not text.isdecimal() or int(text) == 0:
        raise ArgumentTypeError(f"'{text}' is not a positive whole number")
    return int(text)
