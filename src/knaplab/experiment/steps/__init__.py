"""What each job does. A step is a module with `run(spec, output)`; see experiment/specs.py.

It may have `preload(spec)`, which the job server calls before it forks: see workflow/server.py.
"""
