"""Cases in YAML. Scalars are taken as they are written, so `0011` keeps its zeros and `no` is not a boolean."""

import re

import yaml

from turingstack.source.errors import error_at
from turingstack.source.terminal import quoted
from turingstack.source.text import Source, Span
from turingstack.tools.grading.cases import Record, Value, field_named

_MOST_ALIASED_CHARACTERS = 16 << 20  # that aliases add to a file
_SHAPE = "a case file is a list of cases, each such as: - {input: 0011, verdict: accept}"


def yaml_records(source: Source) -> list[Record]:
    root = _compose(source)
    if isinstance(root, yaml.MappingNode) and [key.value for key, _ in root.value] == ["cases"]:
        root = root.value[0][1]
    if root is None:
        return []
    if not isinstance(root, yaml.SequenceNode):
        raise error_at(_span(source, root), _SHAPE)
    records, size = [], 0
    for node in root.value:
        records.append(record := _record(source, node))
        size += sum(value.span.end - value.span.start for value in record.values.values())
        if size > len(source.text) + _MOST_ALIASED_CHARACTERS:
            raise error_at(record.span, f"aliases add more than the limit of {_MOST_ALIASED_CHARACTERS:,} characters")
    return records


def _compose(source: Source) -> yaml.Node | None:
    try:
        root: yaml.Node | None = yaml.compose(source.text, yaml.BaseLoader)
    except yaml.MarkedYAMLError as error:
        at = error.problem_mark.index if error.problem_mark else 0
        cause = "YAML takes spaces here, not a tab" if source.text[at : at + 1] == "\t" else error.problem
        raise error_at(Span(source, at, at + 1), f"this is not valid YAML: {cause}") from None
    except yaml.reader.ReaderError as error:
        raise error_at(Span(source, error.position, error.position + 1), "YAML cannot hold this character") from None
    except (ValueError, OverflowError):
        raise error_at(source.line_span(1), "an escape or a directive in this file is out of range") from None
    except RecursionError:
        raise error_at(source.line_span(1), f"this is nested too deeply; {_SHAPE}") from None
    return root


def _span(source: Source, node: yaml.Node) -> Span:
    return Span(source, node.start_mark.index, node.end_mark.index)


def _record(source: Source, node: yaml.Node) -> Record:
    if not isinstance(node, yaml.MappingNode):
        raise error_at(_span(source, node), _SHAPE)
    values = {}
    for key, value in node.value:
        name = _scalar(source, key)
        if (field := field_named(name)) is None:
            known = "input, verdict, tape, output, exit_code, name and note"
            raise error_at(_span(source, key), f"a case has no {quoted(name)}; it may have {known}")
        if field in values:
            raise error_at(_span(source, key), f"this case gives its {field} twice")
        if isinstance(value, yaml.SequenceNode):
            values[field] = Value(tuple(_scalar(source, cell) for cell in value.value), _span(source, value))
        else:
            values[field] = Value(_scalar(source, value), _span(source, value))
    return Record(values, _span(source, node))


def _scalar(source: Source, node: yaml.Node) -> str:
    span = _span(source, node)
    if not isinstance(node, yaml.ScalarNode):
        raise error_at(span, "expected text here; put it in quotes")
    if not node.value and not node.style and re.compile(r"[!&]|[ \t]+#\S").match(source.text, span.start):
        raise error_at(span, "YAML takes this for a tag, an anchor or a comment; put it in quotes")
    return str(node.value)
