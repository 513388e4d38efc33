"""The one error family. Every message names the cause, and what to do where that is not obvious."""


class FukugoError(Exception):
    """Base of every error that fukugo raises on purpose. Its one argument is the message.

    >>> from fukugo import Corpus, FukugoError
    >>> try:
    ...     Corpus("nowhere")
    ... except FukugoError as error:
    ...     print(error)
    nowhere: no such file or folder
    """


class InputError(FukugoError):
    """A compound, query or option that cannot be used.

    >>> from fukugo import Corpus
    >>> Corpus([], encoding="klingon")
    Traceback (most recent call last):
    fukugo.core.errors.InputError: unknown encoding 'klingon'; try utf-8, cp932, euc-jp or utf-16
    """


class FileError(FukugoError):
    """A user's file that is missing or cannot be understood.

    >>> from fukugo import Corpus
    >>> Corpus("nowhere")
    Traceback (most recent call last):
    fukugo.core.errors.FileError: nowhere: no such file or folder
    """


class StoreError(FukugoError):
    """An index, model or other stored file that is missing, damaged, too new, locked or cannot be written.

    >>> from fukugo import Analyzer
    >>> Analyzer(model="nowhere")
    Traceback (most recent call last):
    fukugo.core.errors.StoreError: cannot open the model nowhere: No such file or directory
    """
