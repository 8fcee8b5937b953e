import pytest
from filelock import FileLock

from tests.workflow.project import STUDY, UNPROVED, Project


@pytest.fixture(scope="session")
def finished(tmp_path_factory, worker_id):
    """One project for all workers, to read or to copy. Its study `main` is STUDY."""
    base = tmp_path_factory.getbasetemp()
    folder = (base if worker_id == "master" else base.parent) / "finished"
    with FileLock(folder.with_suffix(".lock")):
        if not folder.exists():
            Project(folder, {"main": STUDY}, config=UNPROVED).run()
    return Project.at(folder)


@pytest.fixture
def project(finished, tmp_path):
    return finished.copy(tmp_path / "project")
