import subprocess
import sys
import time

import psutil

from knaplab import Instance

HEAD = """\
import os, random, subprocess, sys, time
import numpy as np
from knaplab.kit import *
from knaplab.programs import program
"""
SMALL = Instance([4, 5, 7], [[1, 2, 3]], [3])
SMALL_FILE = "3 1 0\n4 5 7\n1 2 3\n3\n"


def command(*arguments):
    words = [sys.executable, "-P", "-m", "knaplab", *arguments]
    return subprocess.run(words, capture_output=True, text=True, timeout=200)


def eventually(condition):
    give_up = time.monotonic() + 60
    while not condition() and time.monotonic() < give_up:
        time.sleep(0.05)
    return condition()


def has_ended(pid):
    try:
        return psutil.Process(int(pid)).status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True
