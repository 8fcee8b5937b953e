"""The command that starts the dashboard."""

import sys

from knaplab.locations import APP


def command(port: int) -> list[str]:
    """All other settings are in `app/.streamlit/config.toml`, which Streamlit finds by itself."""
    script = APP / "streamlit_app.py"
    return [sys.executable, "-m", "streamlit", "run", str(script), f"--server.port={port}"]
