"""What answers on the host channel: arguments, files, the clock and the screen. docs/ports.md has the protocol."""

from turingstack.vm.host.requests import Host
from turingstack.vm.host.screen import Frame, KeyEvent, Recording, Screen, parse_keys

__all__ = ["Frame", "Host", "KeyEvent", "Recording", "Screen", "parse_keys"]
