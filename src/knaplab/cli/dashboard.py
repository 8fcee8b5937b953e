"""The command that starts the dashboard."""

import sys
from pathlib import Path

RESULTS_VARIABLE = "KNAPLAB_RESULTS"
_OPTIONS = {
    "server.address": "127.0.0.1",
    "server.headless": "true",
    "server.fileWatcherType": "none",
    "browser.serverAddress": "127.0.0.1",
    "browser.gatherUsageStats": "false",
    "client.toolbarMode": "viewer",
    "client.showErrorLinks": "false",
    "runner.magicEnabled": "false",
    "theme.baseFontSize": "15",
    "theme.light.primaryColor": "#1f6fb8",
    "theme.light.textColor": "#1d2330",
    "theme.light.secondaryBackgroundColor": "#f2f4f8",
    "theme.dark.primaryColor": "#3f90da",
    "theme.dark.backgroundColor": "#11151c",
    "theme.dark.secondaryBackgroundColor": "#1c222d",
}


def command(port: int) -> list[str]:
    """Serves on loopback only. The app reads the folder that KNAPLAB_RESULTS names."""
    script = Path(__file__).with_name("main.py")
    options = [f"--{key}={value}" for key, value in {**_OPTIONS, "server.port": port}.items()]
    return [sys.executable, "-m", "streamlit", "run", str(script), *options]
