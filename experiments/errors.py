"""The error that stands for a user's mistake."""


class InputError(Exception):
    """Bad input. The message names the file, the place, the cause and the fix.

    Commands print it without a traceback.
    """
