"""Which processor a run was timed on."""

import platform
import re
import subprocess
import sys
from functools import cache
from pathlib import Path


@cache
def cpu_model() -> str:
    if sys.platform == "darwin":
        command = ["sysctl", "-n", "machdep.cpu.brand_string"]
        return subprocess.run(command, capture_output=True, text=True).stdout.strip()
    cpuinfo = Path("/proc/cpuinfo")
    text = cpuinfo.read_text() if cpuinfo.exists() else ""
    fields = dict(re.findall(r"^(.+?)\s*: (.*)$", text, re.MULTILINE))
    name = fields.get("model name") or platform.processor() or platform.machine()
    # Virtual machines give many generations the same name.
    model = fields.get("model") or fields.get("CPU part")
    return f"{name} (model {model})" if model else name
