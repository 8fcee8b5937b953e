import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("code", "traceback"),
    [
        ("knaplab.cli.main()", False),
        ("import knaplab.workflow.session", False),
        ("knaplab.solve", True),
    ],
)
def test_windows_is_pointed_to_wsl(code, traceback):
    """Only the system's name is changed here, and `fcntl` hidden."""
    pretend = "import sys, knaplab.cli; sys.platform = 'win32'; sys.modules['fcntl'] = None"
    pretend += "; sys.modules.pop('knaplab.solving', None)"
    done = subprocess.run([sys.executable, "-c", f"{pretend}; {code}"], capture_output=True)
    assert done.returncode != 0
    assert b"Install it in WSL 2" in done.stderr.splitlines()[-1]
    assert (b"Traceback" in done.stderr) == traceback
