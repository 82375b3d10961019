from turingstack.vm.multitape.configuration import Configuration
from turingstack.vm.multitape.loop import Loop
from turingstack.vm.multitape.rulebook import Rulebook
from turingstack.vm.multitape.search import Search

class Lookup:
    def __init__(self, rulebook: Rulebook) -> None: ...

class NativeLoop(Loop):
    def __init__(self, lookup: Lookup) -> None: ...

class NativeSearch(Search):
    def __init__(
        self, lookup: Lookup, start: Configuration, goals: bytes, max_steps: int, max_configurations: int
    ) -> None: ...
