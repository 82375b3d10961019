# cython: language_level=3, boundscheck=False, wraparound=False, auto_pickle=False
"""`loop.Loop` and `search.Search` in C. Those two explain the algorithms; here is only how their data is laid out."""

cimport cython
from cpython cimport array
from libc.stdint cimport int32_t, int64_t, uint8_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memset

import array

from turingstack.vm.engine import Stop
from turingstack.vm.multitape.configuration import BREAKPOINT
from turingstack.vm.multitape.search import Finding

include "containers.pxi"
include "lookup.pxi"
include "loop.pxi"
include "search.pxi"
