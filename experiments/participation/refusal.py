"""Saying no to a participant's browser."""


class RefusedError(Exception):
    """`code` is for programs, the message for people, and `status` is HTTP's."""

    def __init__(self, code: str, message: str, status: int = 409) -> None:
        super().__init__(message)
        self.code = code
        self.status = status
