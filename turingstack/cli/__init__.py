"""The `turing` command, a file per subcommand."""
