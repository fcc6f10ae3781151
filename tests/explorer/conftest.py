import signal

import pytest

from tests.conftest import start_dllite


@pytest.fixture
def serve(tmp_path):
    """Starts `dllite explore` in an empty folder, and gives its address. It must end cleanly."""
    processes, folder = [], tmp_path / "empty"
    folder.mkdir()

    def serve(*problem):
        processes.append(start_dllite("explore", *problem, "--no-browser", "--quiet", cwd=folder))
        return processes[-1].stdout.readline().strip()

    yield serve
    for process in processes:
        process.send_signal(signal.SIGINT)
    ends = [(*process.communicate(timeout=30), process.returncode) for process in processes]
    assert ends == [("", "", 0)] * len(processes) and not any(folder.iterdir())
