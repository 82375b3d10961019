"""Room for the recursion of parsers and tree walks."""

import gc
import sys
import threading
from collections.abc import Callable
from typing import TypeVar

from turingstack.source.errors import TuringError, about_file
from turingstack.source.limits import BUILD_STACK_BYTES, MAX_RECURSION

T = TypeVar("T")

_one_at_a_time = threading.Lock()  # the recursion limit and the collector belong to the whole process
_building = threading.local()
_STACK_BYTES_PER_CALL = BUILD_STACK_BYTES // MAX_RECURSION


def with_deep_stack(name: str, work: Callable[[], T]) -> T:
    """Do `work` on the file `name` in a thread with a large stack, and without the cyclic collector.

    A build makes millions of objects that all stay alive, so collecting only costs time.
    """
    if getattr(_building, "active", False):
        return work()
    results: list[T] = []
    failures: list[BaseException] = []
    done = threading.Event()

    def attempt() -> None:
        _building.active = True
        try:
            results.append(work())
        except RecursionError:
            failures.append(TuringError(about_file(name, "the source is nested too deeply")))
        except MemoryError:
            failures.append(TuringError(about_file(name, "there is not enough memory to build this")))
        except BaseException as failure:
            failures.append(failure)
        done.set()

    with _one_at_a_time:
        collecting, usual_limit = gc.isenabled(), sys.getrecursionlimit()
        gc.disable()
        try:
            _start(attempt, usual_limit)
            while not done.wait(0.2):  # a wait without a timeout does not see Ctrl-C on every system
                pass
        finally:
            if done.is_set():  # lowering the limit under a thread that is still deep would abort Python
                sys.setrecursionlimit(usual_limit)
            if collecting:
                gc.enable()
    if failures:
        raise failures.pop()
    return results[0]


def _start(attempt: Callable[[], None], usual_limit: int) -> None:
    """Under a cap on memory, make do with a smaller stack and a limit to match."""
    for size in (BUILD_STACK_BYTES, 32 << 20, 4 << 20):
        usual_size = threading.stack_size(size)
        sys.setrecursionlimit(size // _STACK_BYTES_PER_CALL)
        try:
            threading.Thread(target=attempt, name="build", daemon=True).start()
            return
        except RuntimeError:
            sys.setrecursionlimit(usual_limit)
        finally:
            threading.stack_size(usual_size)
    raise TuringError("error: there is not enough memory to start building")
