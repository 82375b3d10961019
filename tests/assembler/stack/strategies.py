from hypothesis import strategies as st

from turingstack.tasm.values import Octet

small = st.integers(-3, 12)
# Runs of nines and zeros make carries and borrows travel.
round_numbers = st.builds(
    lambda sign, power, offset: sign * (10**power + offset),
    st.sampled_from([1, -1]),
    st.integers(0, 9),
    st.integers(-1, 1),
)
integers = st.one_of(small, round_numbers, st.integers(-1000, 1000), st.integers(-(10**30), 10**30))
octets = st.builds(Octet, st.integers(0, 255))
values = st.recursive(
    st.one_of(integers, octets, st.none()), lambda inner: st.lists(inner, max_size=4).map(tuple), max_leaves=10
)
arrays = st.lists(values, max_size=5).map(tuple)
stacks = st.lists(values, max_size=3)
