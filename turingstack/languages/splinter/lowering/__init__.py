"""From a checked program to the IR. `lists.ir` and `streams.ir` are the run-time support that it links."""
