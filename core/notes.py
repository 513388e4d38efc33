"""What the library has to tell beside a result goes to the logger `fukugo`, which is silent unless it is set up."""

import logging

LOGGER = logging.getLogger("fukugo")
LOGGER.addHandler(logging.NullHandler())


def remark(message: str) -> None:
    LOGGER.warning("%s", message)
