import sys

from grisk.cli import main

sys.exit(main())
