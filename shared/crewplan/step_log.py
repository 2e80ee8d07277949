"""The library's log: through structlog, as its user has configured that, to the standard `logging`."""

import logging
import sys


class StepLog:
    """structlog is slow to import, so that waits until somebody listens."""

    def __init__(self, name: str) -> None:
        self._logger = logging.getLogger(name)

    def debug(self, event: str, **fields: object) -> None:
        if self._logger.isEnabledFor(logging.DEBUG) or "structlog" in sys.modules:
            import structlog

            structlog.wrap_logger(self._logger, wrapper_class=structlog.stdlib.BoundLogger).debug(event, **fields)
