import sys

from turingstack.cli import main

sys.exit(main())
