"""Tells whether the packages of the extra `model` are installed, without loading them."""

from importlib.util import find_spec

PACKAGES = ("ctranslate2", "huggingface_hub", "numpy", "safetensors", "tokenizers", "usearch")
INSTALL = "install it with `pip install 'tektonik[model]'`"


def is_installed() -> bool:
    return all(map(find_spec, PACKAGES))
