"""Writes tables.json beside this file: rows that CellPyLib grows under wide totalistic rules.

Run it with the package `cellpylib` installed.
"""

import json
import random
from pathlib import Path

import cellpylib
import numpy as np

CELLS = 29
GENERATIONS = 8


def case(states: int, radius: int, dice: random.Random) -> dict[str, object]:
    """A random table, a random first row, and the rows that follow."""
    sums = (states - 1) * (2 * radius + 1) + 1
    digits = "".join(str(dice.randrange(states)) for _ in range(sums))
    first = [dice.randrange(states) for _ in range(CELLS)]
    # Wolfram's code has the outcome of the highest sum first.
    code = int(digits[::-1], states)
    rows = cellpylib.evolve(
        np.array([first]),
        timesteps=GENERATIONS,
        r=radius,
        apply_rule=lambda cells, _cell, _time: cellpylib.totalistic_rule(cells, states, code),
    )
    return {"table": f"{states} {radius} {digits}", "rows": ["".join(map(str, r)) for r in rows]}


def main() -> None:
    """Covers every number of states and every radius."""
    dice = random.Random(1)
    shapes = [(states, radius) for states in range(2, 10) for radius in (states % 6 + 1, 6)]
    lines = [json.dumps(case(states, radius, dice)) for states, radius in shapes]
    Path(__file__).with_suffix(".json").write_text("[\n" + ",\n".join(lines) + "\n]\n")


if __name__ == "__main__":
    main()
