#!/usr/bin/env python3
"""Writes specs that are many times the size of the elevator: a fleet of its cars.

usage: fleet.py independent|shaft|power|calls [CARS]
"""

import re
import sys
from pathlib import Path

ELEVATOR = Path(__file__).resolve().parents[2] / "docs" / "examples" / "elevator.gil"
SIGNALS = ["at", "open", "req", "goingup", "arriveup", "wanted_elsewhere"]


def car(number: int) -> str:
    """The elevator's signals and items, with the number after each name."""
    text = ELEVATOR.read_text().split("type Floor = 1..3\n")[1]
    items = re.findall(r"^(?:require|prove|possible) (\w+)", text, re.MULTILINE)
    return re.sub(rf"\b({'|'.join(SIGNALS + items)})\b", rf"\1_{number}", text)


def shaft(this: int, following: int) -> str:
    """Neighbours share a landing, so that the cars form a ring."""
    return f"require Landing_{this}(n: Floor):\n  never (open_{this}(n) and open_{following}(n))\n"


def power(this: int, _following: int) -> str:
    """Every car depends on the same two signals."""
    return (
        f"require Powered_{this}(n: Floor):\n"
        f"  always from not open_{this}(n) then open_{this}(n): mains and not fire\n"
    )


def calls(this: int, following: int) -> str:
    """A call to one car is passed on to the next, so that every run moves them all."""
    return (
        f"require Relay_{this}(n: Floor):\n"
        f"  whenever req_{this}(n): eventually req_{following}(n)\n"
    )


COUPLINGS = {"independent": None, "shaft": shaft, "power": power, "calls": calls}


def fleet(coupling: str, cars: int) -> str:
    link = COUPLINGS[coupling]
    parts = ["type Floor = 1..3\n"]
    if link is power:
        parts.append("signal mains, fire\n")
    for number in range(1, cars + 1):
        parts.append(car(number))
        if link:
            parts.append(link(number, number % cars + 1))
    return "\n".join(parts)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3) or sys.argv[1] not in COUPLINGS:
        sys.exit(__doc__)
    print(fleet(sys.argv[1], int(sys.argv[2]) if len(sys.argv) == 3 else 10), end="")
