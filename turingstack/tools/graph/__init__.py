"""State diagrams: of a whole machine, or of a part of a compiled one."""

from turingstack.tools.graph.diagram import Diagram, TooLargeError, diagram_of

__all__ = ["Diagram", "TooLargeError", "diagram_of"]
