"""Changes to an input that mostly leave it well formed, so that it gets past the lexer and into the later stages."""

import json
import re
from collections import defaultdict
from contextlib import suppress

_TOKEN = re.compile(
    r"""(?sx) "(?:\\.|[^"\\\n])*+" | '(?:\\.|[^'\\\n])*+' | \w+ | [ \t]+ | [-+*/%<>=!&|^#:.]{1,3} | ."""
)
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_EDGES = [0, 1, 2, 3, 7, 8, 31, 32, 33, 64, 10**9, 10**30]
_EDGES += [2**bits + offset for bits in (8, 16, 31, 32, 63, 64) for offset in (-1, 0)]
_NUMBERS = [*map(str, _EDGES), "-1", "00", "08", "0x", "1e999", "1.5", "9" * 5000, "0" * 5000, "²", "٣"]
_ODDITIES = [*"\x1b\x7f\x0b\x0c\x1c\x85\xa0\u2028\u202e\u0301\\\"'_*?é“İßſ😀\t\r", "\\\n", '""', "''", "&#27;"]
_ODDITIES += ["\\0", "\\x", "\\xff", "\\777", "\\ud800", "\\U00110000", "\\u001b"]
_JSON_VALUES = [*_EDGES, -1, -(2**31), None, True, False, 0.5, float("inf"), "", "\x1b[2J", "\ud800", "\0", [], {}]
_SECTION = re.compile(rb'[\x01-\x06](\{"version":[^\xff]*)\xff')


def _kind(token):
    first = token[0]
    if first.isalnum() or first == "_":
        return "number" if first.isdigit() else "capital" if first.isupper() else "word"
    return "operator" if first in "-+*/%<>=!&|^" else first


def _group(tokens, chance):
    """The bounds of a bracket and all that it holds; else of a few tokens."""
    start = chance.randrange(len(tokens))
    opening = next((index for index in range(start, len(tokens)) if tokens[index] in _CLOSERS), None)
    if opening is not None and chance.random() < 0.7:
        depth = 0
        for index in range(opening, len(tokens)):
            depth += (tokens[index] in _CLOSERS) - (tokens[index] in _CLOSERS.values())
            if not depth:
                return opening, index + 1
    return start, start + chance.randint(1, 6)


class TextMutator:
    """Takes its words, lines and bracketed groups from the input itself and from the seeds."""

    def __init__(self, seeds):
        self._texts = [seed.decode(errors="replace") for seed in seeds if seed]
        self._vocabulary = sorted({token for text in self._texts for token in _TOKEN.findall(text)})
        self._by_kind = defaultdict(list)
        for token in self._vocabulary:
            self._by_kind[_kind(token)].append(token)

    def __call__(self, data, chance):
        text = data.decode(errors="replace")
        changes = (*[self._swap_token] * 2, self._rename, self._move_lines, self._graft_group, self._damage)
        for _ in range(chance.choice((1, 1, 1, 2, 2, 4))):
            text = text or chance.choice(self._texts)
            donor = chance.choice((text, chance.choice(self._texts)))
            text = "".join(chance.choice(changes)(text, donor, chance))
        return text.encode(chance.choices(("utf-8", "utf-16", "cp1252"), (200, 1, 1))[0], "replace")

    def _swap_token(self, text, donor, chance):
        tokens = _TOKEN.findall(text)
        index = chance.choice([index for index, token in enumerate(tokens) if not token.isspace()] or [0])
        kind = _kind(tokens[index])
        alike = [token for token in _TOKEN.findall(donor) if _kind(token) == kind]
        sources = [alike, alike, alike, self._by_kind[kind], self._vocabulary] + [_NUMBERS] * 3 * (kind == "number")
        tokens[index] = chance.choice(chance.choice(sources) or _NUMBERS)
        return tokens

    def _rename(self, text, donor, chance):
        """A name or a literal gets an odd spelling throughout, so that what declares it still fits what uses it."""
        tokens = _TOKEN.findall(text)
        old = chance.choice([token for token in tokens if token[-1].isalnum() or token[-1] in "\"'"] or tokens)
        bare, odd = old.strip("\"'"), chance.choice(chance.choice((_ODDITIES, _ODDITIES, _NUMBERS, self._vocabulary)))
        quote = old[0] if bare != old else chance.choice(("", "", '"'))
        new = quote + chance.choice((odd, odd, bare + odd)) + quote
        return [new if token == old else token for token in tokens]

    def _move_lines(self, text, donor, chance):
        lines, others = text.split("\n"), donor.split("\n")
        at, source = chance.randrange(len(lines) + 1), chance.randrange(len(others))
        lines[at : at + chance.choice((0, 0, 1, 1, 3))] = others[source : source + chance.choice((0, 1, 1, 1, 4))]
        return "\n".join(lines)

    def _graft_group(self, text, donor, chance):
        tokens, others = _TOKEN.findall(text), _TOKEN.findall(donor)
        (start, stop), graft = _group(tokens, chance), others[slice(*_group(others, chance))]
        own = tokens[start:stop]
        tokens[start:stop] = chance.choice((graft, graft, own + graft, own[1:-1], own[:1] + own[-1:], []))
        return tokens

    def _damage(self, text, donor, chance):
        at = chance.randrange(len(text) + 1)
        before, after = text[:at], text[at:]
        match chance.randrange(8):
            case 0:
                return before
            case 1:
                return before, after[1:]
            case 2:
                return before, after[: chance.randint(1, 12)] * chance.choice((2, 20, 300)), after
            case 3 | 4:
                return before, chance.choice(self._vocabulary), after
            case _:
                return before, chance.choice(_ODDITIES), after[chance.randrange(2) :]


def mutate_bytes(data, chance):
    changed = bytearray(data)
    for _ in range(chance.choice((1, 1, 2, 5))):
        at, source = chance.randrange(len(changed) + 1), chance.randrange(len(changed) + 1)
        pieces = (b"", chance.randbytes(1), chance.randbytes(4), b"\0", b"\xff" * 4, changed[source : source + 9])
        changed[at : at + chance.choice((0, 1, 1, 1, 6))] = chance.choice(pieces)
    return bytes(changed)


class MachineCodeMutator:
    """Changes values inside the metadata's JSON, moves sections from file to file, and damages bytes."""

    def __init__(self, seeds):
        self._sections = [found[0] for seed in seeds for found in _SECTION.finditer(seed)]

    def __call__(self, data, chance):
        sections, roll = list(_SECTION.finditer(data)), chance.random()
        if roll < 0.1:
            return data + chance.choice(self._sections)
        if sections and roll < 0.7:
            section = chance.choice(sections)
            if roll < 0.15:
                return data[: section.start()] + data[section.end() :]
            with suppress(ValueError, RecursionError):
                changed = json.dumps(_mutate_json(json.loads(section[1]), chance), separators=(",", ":"))
                return data[: section.start(1)] + changed.encode() + data[section.end(1) :]
        return mutate_bytes(data, chance)


def _mutate_json(value, chance):
    if value and isinstance(value, dict):
        key = chance.choice(list(value)[1:] or list(value))
        return value | {key: _mutate_json(value[key], chance)}
    if value and isinstance(value, list):
        index = chance.randrange(len(value))
        choices = ([_mutate_json(value[index], chance)], [], [value[index], chance.choice(value)])
        return value[:index] + chance.choices(choices, (8, 1, 1))[0] + value[index + 1 :]
    alike = [each for each in _JSON_VALUES if type(each) is type(value)]
    if isinstance(value, str):
        alike += [value[: len(value) // 2], value + chance.choice(_ODDITIES)]
    return chance.choice(alike if alike and chance.random() < 0.8 else _JSON_VALUES)
