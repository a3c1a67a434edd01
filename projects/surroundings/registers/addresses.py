from dataclasses import dataclass


@dataclass(frozen=True)
class Address:
    name: str
    x: float
    y: float


def search(query: str) -> list[Address]:
    raise NotImplementedError
