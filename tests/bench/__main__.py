"""Runs the benchmarks: `python -m tests.bench [NAME...]`. Each is a module here that has a `measure` function."""

import importlib
import platform
import sys
from pathlib import Path


def _names() -> list[str]:
    modules = sorted(Path(__file__).parent.glob("[a-z]*.py"))
    return [module.stem for module in modules if "\ndef measure(" in module.read_text(encoding="utf-8")]


def main(chosen: list[str]) -> None:
    if unknown := set(chosen) - set(_names()):
        sys.exit(f"no benchmark is called {', '.join(sorted(unknown))}; there are {', '.join(_names())}")
    print(f"Python {platform.python_version()} on {platform.system()} {platform.machine()}")
    for name in chosen or _names():
        module = importlib.import_module(f"tests.bench.{name}")
        print(f"\n{name}: {module.__doc__.splitlines()[0]}", flush=True)
        figures = module.measure()
        width = max(len(label) for label, _ in figures)
        for label, figure in figures:
            print(f"  {label:{width}}  {figure}")


if __name__ == "__main__":
    main(sys.argv[1:])
