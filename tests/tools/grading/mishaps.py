"""Tasks for a worker, which finds them by their module's name."""

import os
import time


def process_id(begin):
    print("this must not reach the pipe", flush=True)
    return os.getpid()


def hang(begin):
    begin("building", 0.2)
    time.sleep(60)


def crash(begin):
    begin("running", 60)
    os._exit(9)


def hoard(begin):
    begin("building", 60)
    kept = b"x" * (300 << 20)
    time.sleep(60)
    return len(kept)


def slip(begin):
    begin("building", 60)
    raise KeyError("oops")
