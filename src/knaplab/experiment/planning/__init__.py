"""From study files to jobs."""
