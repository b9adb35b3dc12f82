"""Texts as sentence embeddings: all-MiniLM-L6-v2, run by ONNX Runtime. An optional extra."""

import os
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from experiments.corpus.terms import language_of
from experiments.errors import InputError

MODEL = "Xenova/all-MiniLM-L6-v2"
DIMENSIONS = 384
FOLDER_SETTING = "STUDYPLATFORM_EMBEDDING_MODEL"
_FILES = ("tokenizer.json", "onnx/model.onnx")
# The model was trained on no longer texts.
_MOST_TOKENS = 256
_BATCH = 32


def embed(
    texts: Sequence[str], progress: Callable[[float], None] = lambda share: None
) -> NDArray[np.float64]:
    """A unit row for each text: the mean of its tokens' vectors."""
    tokenizer, session = _load(os.environ.get(FOLDER_SETTING, ""))
    vectors = np.empty((len(texts), DIMENSIONS))
    # Texts of like length go together, because a batch is padded to its longest.
    order = sorted(range(len(texts)), key=lambda index: len(texts[index]))
    for start in range(0, len(order), _BATCH):
        batch = order[start : start + _BATCH]
        encoded = tokenizer.encode_batch([texts[index] for index in batch])
        ids = np.array([each.ids for each in encoded], dtype=np.int64)
        mask = np.array([each.attention_mask for each in encoded], dtype=np.int64)
        inputs = {"input_ids": ids, "attention_mask": mask, "token_type_ids": np.zeros_like(ids)}
        vectors[batch] = (session.run(None, inputs)[0] * mask[:, :, None]).sum(axis=1)
        progress((start + len(batch)) / len(texts))
    vectors /= np.linalg.norm(vectors, axis=1, keepdims=True)
    return vectors


def suits_model(texts: Sequence[str]) -> bool:
    """Whether texts seem to be English, the one language that the model knows."""
    letters = [letter for text in texts for letter in text if letter.isalpha()]
    latin = sum(map(str.isascii, letters)) >= len(letters) / 2
    return latin and language_of(texts) == "english"


def language_warnings(corpus: str, texts: Sequence[str]) -> list[str]:
    if suits_model(texts):
        return []
    return [
        f"{corpus!r} does not seem to be English, the only language that the embeddings know. "
        "Use `similarity: keywords`."
    ]


@lru_cache(maxsize=1)
def _load(folder: str) -> tuple[Any, Any]:
    try:
        from onnxruntime import InferenceSession
        from tokenizers import Padding, Tokenizer, Truncation

        words, weights = (_local(folder, name) if folder else _fetched(name) for name in _FILES)
    except ImportError as error:
        raise InputError(
            f"Embeddings need the optional extra, whose {error.name} is missing or too old. In the "
            'project\'s folder run `.venv/bin/pip install ".[embeddings]"`, on the machines of '
            "any Celery workers too; or compare by keywords."
        ) from error
    # Both libraries raise errors that have no narrower class in common.
    try:
        tokenizer = Tokenizer.from_file(words)
        tokenizer.truncation, tokenizer.padding = Truncation(_MOST_TOKENS), Padding()
        return tokenizer.compile(), InferenceSession(weights, providers=["CPUExecutionProvider"])
    except Exception as error:
        raise InputError(
            f"The embedding model in {Path(words).parent} cannot be loaded ({error}). "
            f"Replace it with a fresh copy of {MODEL}."
        ) from error


def _local(folder: str, name: str) -> str:
    if not (path := Path(folder, name).expanduser()).is_file():
        raise InputError(
            f"{FOLDER_SETTING} is {folder}, which has no {name}. Put that file of {MODEL} there, "
            "or remove the setting to have it downloaded."
        )
    return str(path)


def _fetched(name: str) -> str:
    """From Hugging Face's cache on this machine, which is filled on first use."""
    from huggingface_hub import hf_hub_download, try_to_load_from_cache

    if isinstance(cached := try_to_load_from_cache(MODEL, name), str):
        return cached
    try:
        return str(hf_hub_download(MODEL, name))
    except Exception as error:
        raise InputError(
            f"The embedding model {MODEL} could not be downloaded from Hugging Face "
            f"({type(error).__name__}). Check the connection, or put its files "
            f"{' and '.join(_FILES)} in a folder and name that in {FOLDER_SETTING}."
        ) from error
