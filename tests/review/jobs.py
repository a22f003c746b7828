"""Work for the tests of batches. Each file's content says what to do with it."""

import os
import time
from pathlib import Path

from rfsym.errors import FileError


def obey(name, content):
    match content.decode().split(maxsplit=1):
        case ["crash"]:
            os._exit(11)
        case ["hang"]:
            time.sleep(600)
        case ["refuse"]:
            raise FileError(f"{name}: not a report.")
        case ["fault"]:
            raise KeyError("\x1b[2J")
        case ["print"]:
            os.write(1, b"noise")
        case ["function"]:
            return lambda: None
        case ["process"]:
            return os.getpid()
        case ["await", path]:
            Path(f"{path}.started").touch()
            while not Path(path).exists():
                time.sleep(0.02)
    return Path(name).name, len(content)
