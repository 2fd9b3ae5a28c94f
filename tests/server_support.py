"""A real `swarmroute serve` on 127.0.0.1, for the tests."""

import contextlib
import re
import subprocess
import sys
import tempfile


class Served(str):
    """A server's URL, with its `process`."""

    def log(self):
        with open(self.log_file, encoding="utf-8") as stream:
            return stream.read()


@contextlib.contextmanager
def serving(*flags):
    with tempfile.TemporaryDirectory() as folder, open(f"{folder}/log", "w") as log:
        command = [sys.executable, "-m", "swarmroute", "serve", "--host", "127.0.0.1", "--port", 0]
        command += ["--workers", 1, "--threads", 1, "--data", folder, *flags]
        with subprocess.Popen(
            list(map(str, command)), stdout=subprocess.PIPE, stderr=log, text=True
        ) as process:
            try:
                found = re.search(r"http://127\.0\.0\.1:\d+", process.stdout.readline())
                url = Served(found[0] if found else "")
                url.process, url.log_file = process, log.name
                assert url, url.log()
                yield url
            finally:
                process.terminate()
                try:
                    process.wait(30)
                finally:
                    process.kill()
