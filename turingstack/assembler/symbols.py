"""The symbols of frames and memory that other instructions have to know.

Each begins with `#`, which no variable's name may. Temporary marks are named beside the routines that use them.
"""

HEX = tuple(f"#{digit:X}" for digit in range(16))
PAD = "#."  # a leading zero of a word
WORD_CELLS = 8
STACK_MARKER = "*"
FRAME = "#{"
OCTETS = tuple(f"0d{octet}" for octet in range(256))


def slot_label(number: int) -> str:
    return f"#%{number}"


def word_cells(word: int) -> tuple[str, ...]:
    """A word from left to right: 0x1F3 is five pads, then `#1 #F #3`. Zero is all pads."""
    digits = [HEX[int(digit, 16)] for digit in f"{word:X}"] if word else []
    return (PAD,) * (WORD_CELLS - len(digits)) + tuple(digits)
