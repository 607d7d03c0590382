"""The ``cyl`` command of a platform wheel. It stands apart from the package ``cyl``, so that it starts without loading pandas."""

import os
import signal
import subprocess
import sys


def main() -> None:
    folder = os.path.join(os.path.dirname(__file__), "bin")
    if os.name != "nt":
        program = os.path.join(folder, "cyl")
        os.execv(program, [program, *sys.argv[1:]])

    # Windows cannot replace a process. Ctrl-C reaches the tool too, which then stops by itself.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call([os.path.join(folder, "cyl.exe"), *sys.argv[1:]]))
