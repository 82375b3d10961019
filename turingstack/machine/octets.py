"""The symbols that stand for bytes on a tape: `0d0` to `0d255`."""

OCTETS = tuple(f"0d{octet}" for octet in range(256))
OCTET_VALUES = {symbol: octet for octet, symbol in enumerate(OCTETS)}
