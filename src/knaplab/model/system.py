"""The systems that knaplab runs on."""

import sys

WINDOWS = (
    "knaplab does not run on Windows itself, which lacks the clock, file locks and signals that it "
    "uses. Install it in WSL 2: run 'wsl --install', and go on as on Linux."
)


def stop_on_windows() -> None:
    """For a command or a workflow, which end with this one line."""
    if sys.platform == "win32":
        print(f"Error: {WINDOWS}", file=sys.stderr)
        raise SystemExit(2)
