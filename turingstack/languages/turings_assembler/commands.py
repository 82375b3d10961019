"""The six commands."""

from typing import NamedTuple

from turingstack.machine.table import LEFT, RIGHT


class Form(NamedTuple):
    """Every command takes a state and the symbol read; then the symbol written and the next state, if it has them."""

    move: int
    writes: bool
    changes_state: bool

    @property
    def operands(self) -> tuple[str, ...]:
        return ("STATE", "SYMBOL") + ("SYMBOL",) * self.writes + ("STATE",) * self.changes_state


COMMANDS = {
    "rwRt": Form(RIGHT, writes=True, changes_state=True),
    "rwLt": Form(LEFT, writes=True, changes_state=True),
    "rRt": Form(RIGHT, writes=False, changes_state=True),
    "rLt": Form(LEFT, writes=False, changes_state=True),
    "rRl": Form(RIGHT, writes=False, changes_state=False),
    "rLl": Form(LEFT, writes=False, changes_state=False),
}
MISPRINTS = {"rR1": "rRl", "rL1": "rLl"}
