"""turingmachine.io: a machine in YAML, bare or inside a downloaded document."""
