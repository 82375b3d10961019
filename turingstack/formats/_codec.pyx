# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""The bytes of rules, natively. `codec.py` is the plain twin, and documents each function."""

from cpython cimport array
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize, PyBytes_GET_SIZE
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from array import array as new_array

from turingstack.formats import codec
from turingstack.machine.table import RuleTable

cdef enum:
    RECENT_BITS = 13
    SHORTEST_RULE = 5


cdef array.array column(str kind, Py_ssize_t length, bint zeroed=False):
    return array.clone(new_array(kind), length, zeroed)


cdef class Reader:
    cdef const unsigned char *data
    cdef Py_ssize_t size, offset
    cdef dict numbers
    cdef list symbols
    # A symbol of up to eight bytes is its own key. This cache in front of `numbers` saves making an object for it.
    cdef uint64_t recent_keys[1 << RECENT_BITS]
    cdef unsigned int recent_numbers[1 << RECENT_BITS]

    cdef inline long long state(self, long long highest) except -1:
        cdef long long number = 0
        cdef Py_ssize_t position
        for position in range(self.offset, self.size):
            number = number << 7 | self.data[position] & 0x7F
            if number > highest:
                raise ValueError(f"a state number is over the limit of {highest:,}", self.offset)
            if self.data[position] < 0x80:
                self.offset = position + 1
                return number
        raise ValueError("the file ends before the end of a state number", self.size)

    cdef inline long long symbol(self) except -1:
        cdef Py_ssize_t start = self.offset, end = start
        cdef uint64_t key = 0
        cdef size_t slot
        while end < self.size and self.data[end]:
            key = key << 8 | self.data[end]
            end += 1
        if end == self.size:
            raise ValueError("the file ends before the end of a symbol", end)
        self.offset = end + 1
        if end - start > 8:
            return self.look_up(start, end)
        slot = key * 0x9E3779B97F4A7C15ULL >> (64 - RECENT_BITS)
        if self.recent_keys[slot] != key:
            self.recent_numbers[slot] = self.look_up(start, end)
            self.recent_keys[slot] = key
        return self.recent_numbers[slot]

    cdef long long look_up(self, Py_ssize_t start, Py_ssize_t end) except -1:
        cdef bytes spelling = self.data[start:end]
        number = self.numbers.get(spelling)
        if number is None:
            try:
                self.symbols.append(spelling.decode("utf-8"))
            except UnicodeDecodeError as error:
                raise ValueError("a symbol is not valid UTF-8", start + error.start) from None
            number = self.numbers[spelling] = len(self.symbols) - 1
        return number


def decode_rules(bytes data not None, Py_ssize_t offset, Py_ssize_t count, unsigned int highest_state):
    if not 0 <= offset <= len(data) or count < 0:
        raise IndexError("the rules are outside the data")
    cdef Reader reader = Reader()
    reader.data, reader.size, reader.offset = data, len(data), offset
    reader.numbers, reader.symbols = {b"": 0}, [""]
    # The data gives out, with an error, before a rule beyond this room is stored.
    cdef Py_ssize_t index, room = min(count, (len(data) - offset) // SHORTEST_RULE + 1)
    cdef array.array states = column("I", room), reads = column("I", room), writes = column("I", room)
    cdef array.array moves = column("b", room), nexts = column("I", room)
    for index in range(room):
        states.data.as_uints[index] = reader.state(highest_state)
        reads.data.as_uints[index] = reader.symbol()
        writes.data.as_uints[index] = reader.symbol()
        if reader.offset == reader.size:
            raise ValueError("the file ends before a direction", reader.size)
        moves.data.as_schars[index] = 1 if reader.data[reader.offset] & 1 else -1
        reader.offset += 1
        nexts.data.as_uints[index] = reader.state(highest_state)
    table = RuleTable(reader.symbols, 1, states, reads, writes, moves, nexts)
    table.state_count = count_states(table)
    return table, reader.offset


cdef inline int number_size(uint64_t number) noexcept:
    cdef int size = 1
    while number >> 7 * size:
        size += 1
    return size


cdef inline char *put_number(char *out, unsigned int number) noexcept:
    cdef int group
    for group in range(number_size(number) - 1, 0, -1):
        out[0] = <char>(number >> 7 * group | 0x80)
        out += 1
    out[0] = number & 0x7F
    return out + 1


cdef inline char *put_symbol(char *out, bytes symbol) noexcept:
    memcpy(out, PyBytes_AS_STRING(symbol), PyBytes_GET_SIZE(symbol))
    return out + PyBytes_GET_SIZE(symbol)


cdef Py_ssize_t checked_length(table) except -1:
    if any([len(each) != len(table) for each in (table.reads, table.writes, table.moves, table.nexts)]):
        raise IndexError("the table's columns differ in length")
    return len(table)


def encode_rules(table, list symbols not None):
    cdef const unsigned int[::1] states = table.states, reads = table.reads, writes = table.writes, nexts = table.nexts
    cdef const signed char[::1] moves = table.moves
    cdef Py_ssize_t index, size = 0, count = checked_length(table)
    for index in range(count):
        if max(reads[index], writes[index]) >= len(symbols):
            raise IndexError("a rule has a symbol that the table lacks")
        size += number_size(states[index]) + number_size(nexts[index]) + 1
        size += len(<bytes?>symbols[reads[index]]) + len(<bytes?>symbols[writes[index]])
    rules = PyBytes_FromStringAndSize(NULL, size)
    cdef char *out = PyBytes_AS_STRING(rules)
    for index in range(count):
        out = put_number(out, states[index])
        out = put_symbol(out, <bytes>symbols[reads[index]])
        out = put_symbol(out, <bytes>symbols[writes[index]])
        out[0] = moves[index] == 1
        out = put_number(out + 1, nexts[index])
    return rules


cdef long long highest(const unsigned int[::1] numbers) noexcept:
    cdef unsigned int found = 0
    cdef Py_ssize_t index
    for index in range(numbers.shape[0]):
        found = max(found, numbers[index])
    return found


def count_states(table):
    return max(highest(table.states), highest(table.nexts)) + 1


def overridden_rules(table):
    """Chain each state's rules from the last to the first, and stamp each symbol with the state that read it."""
    cdef const unsigned int[::1] states = table.states, reads = table.reads
    cdef Py_ssize_t index, state, count = checked_length(table), state_count = highest(states) + 1
    if state_count > 4 * count + 1024:
        return codec.overridden_rules(table)
    cdef unsigned int[::1] last = column("I", state_count, True), earlier = column("I", count + 1)
    cdef unsigned int[::1] stamps = column("I", highest(reads) + 1, True)
    for index in range(count):
        earlier[index] = last[states[index]]
        last[states[index]] = index + 1
    overridden = new_array("I")
    for state in range(state_count):
        index = last[state]
        while index:
            if stamps[reads[index - 1]] == state + 1:
                overridden.append(index - 1)
            stamps[reads[index - 1]] = state + 1
            index = earlier[index - 1]
    return overridden
