"""The one error family. Every message names the cause, and what to do where that is not obvious."""


class FukugoError(Exception):
    """Base of every error that fukugo raises on purpose."""


class InputError(FukugoError):
    """A compound, query or option that cannot be used."""


class FileError(FukugoError):
    """A user's file that is missing or cannot be understood."""


class StoreError(FukugoError):
    """An index, model or other stored file that is missing, damaged, too new, locked or cannot be written."""
