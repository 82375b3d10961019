# The actions that fit, as the loop and the search read them. `rulebook.py` works them out.

cdef enum:
    NEXT, DRIFTING_HEADS, TAPES  # an action; from TAPES on it has a write and a move for each tape
cdef enum:
    KEEP = -1
    MOST_LOOKUP_WORDS = 1 << 24


@cython.final
cdef class Lookup:
    """Remembers the rulebook's answers in a trie: a word for each state, then a row of symbols for each tape.

    A leaf is the number of actions, then the actions. Symbols that the machine does not name share the last column.
    """

    cdef Words trie
    cdef object actions
    cdef uint32_t state_count, foreign
    cdef int tapes, action_size
    cdef bint left_wall

    def __init__(self, rulebook):
        self.actions, self.tapes = rulebook.actions, rulebook.machine.tapes
        self.state_count, self.foreign = rulebook.names.state_count, len(rulebook.names.symbols)
        self.action_size, self.left_wall = TAPES + 2 * self.tapes, rulebook.machine.conventions.left_wall
        self.trie = Words()
        self.trie.grow(self.state_count)

    cdef inline const int32_t *find(self, uint32_t state, const uint32_t *scanned) except NULL:
        cdef const uint32_t *trie = self.trie.at
        cdef uint32_t place = trie[state]
        cdef int tape
        for tape in range(self.tapes):
            if not place:
                break
            place = trie[place + min(scanned[tape], self.foreign)]
        return <const int32_t *> trie + place if place else self.learn(state, scanned)

    cdef const int32_t *learn(self, uint32_t state, const uint32_t *scanned) except NULL:
        cdef Words trie = self.trie
        cdef uint32_t slot = state, place
        if trie.size > MOST_LOOKUP_WORDS + self.state_count:
            trie.size = 0
            trie.grow(self.state_count)
        reads = tuple([min(scanned[tape], self.foreign) for tape in range(self.tapes)])
        actions = self.actions(state, reads)
        leaf = [len(actions)]
        for action in actions:
            leaf += action.next, sum(map(abs, action.moves)) if action.drifts else 0
            for read, write, move in zip(reads, action.writes, action.moves):
                leaf += KEEP if write == read else write, move
        for read in reads:
            if not trie.at[slot]:
                place = trie.grow(self.foreign + 1)
                trie.at[slot] = place
            slot = trie.at[slot] + read
        place = trie.grow(len(leaf))
        for index, word in enumerate(leaf):
            trie.at[place + <size_t> index] = <int32_t> word
        trie.at[slot] = place
        return <const int32_t *> trie.at + place
