"""The debugger behind `turing debug`. docs/debugger.md has its manual and how it goes backwards.

static/ (the page) -> server -> session -> timeline -> runner -> the simulator
                         view -> boundary, variables, rules
"""
