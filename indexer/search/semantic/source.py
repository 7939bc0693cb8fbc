"""Finds the files of a model as it was published: in a folder, or by name on a model hub."""

import hashlib
import re
from pathlib import Path

import huggingface_hub

from indexer.shared.errors import TektonikError, WrongCall

CONFIG, WEIGHTS, TOKENIZER = "config.json", "model.safetensors", "tokenizer.json"
MODULES, POOLING = "modules.json", "1_Pooling/config.json"
_NEEDED = (CONFIG, WEIGHTS, TOKENIZER)
_FILES = (*_NEEDED, MODULES, POOLING)
_HUB_NAME = re.compile(r"\w[\w.-]*/\w[\w.-]*")


def located(name: str) -> Path:
    """The folder with the files. A name that is no folder is downloaded."""
    if not (folder := Path(name)).is_dir():
        if folder.exists() or not _HUB_NAME.fullmatch(name):
            raise WrongCall(f"The model {name} is neither a folder nor a name of the form OWNER/MODEL.")
        folder = _downloaded(name)
    if missing := [file for file in _NEEDED if not (folder / file).is_file()]:
        raise WrongCall(f"{name} holds no model for search by meaning: it lacks {', '.join(missing)}.")
    return folder


def digest(folder: Path) -> str:
    whole = hashlib.sha256()
    for file in filter(Path.is_file, (folder / name for name in _FILES)):
        with file.open("rb") as stream:
            whole.update(hashlib.file_digest(stream, "sha256").digest())
    return whole.hexdigest()[:16]


def _downloaded(name: str) -> Path:
    try:
        return Path(huggingface_hub.snapshot_download(name, allow_patterns=list(_FILES)))
    except Exception as error:  # those of the hub's client, of its HTTP library and of the disk have no common base
        cause = str(error).strip().partition("\n")[0][:300] or type(error).__name__
        raise TektonikError(
            f"The model {name} is no folder here, and could not be downloaded ({cause}). "
            "Check the name and the network, or give a folder that has the model."
        ) from error
