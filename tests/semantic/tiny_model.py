"""A BERT model that knows a few words. Its one layer changes nothing, and translations have the same embedding."""

import json

import numpy as np
from safetensors.numpy import save_file

MEANINGS = [
    "flüchtlinge refugees vertriebene",
    "eisenbahn railway",
    "briefe letters",
    "hafen harbour",
    "musik music",
    "geheimnis secret",
    "nachlass papers",
    "fotos photographs",
]
SIZE = 256


def write_model(folder, seed=0):
    folder.mkdir(exist_ok=True)
    groups = [["[CLS]"], ["[SEP]"], ["[UNK]"], *map(str.split, MEANINGS)]
    vocabulary = {word: number for number, word in enumerate(word for group in groups for word in group)}
    directions = np.random.default_rng(seed).normal(size=(len(groups), SIZE))
    directions[:2] = 0
    weights = {
        "embeddings.word_embeddings.weight": np.repeat(directions, list(map(len, groups)), axis=0),
        "embeddings.token_type_embeddings.weight": np.zeros((2, SIZE)),
        "embeddings.position_embeddings.weight": np.zeros((128, SIZE)),
    }
    layer = "encoder.layer.0."
    for name in ("embeddings", layer + "attention.output", layer + "output"):
        weights |= {f"{name}.LayerNorm.weight": np.ones(SIZE), f"{name}.LayerNorm.bias": np.zeros(SIZE)}
    attention = [f"attention.{part}" for part in ("self.query", "self.key", "self.value", "output.dense")]
    for name in (*attention, "intermediate.dense", "output.dense"):
        weights |= {f"{layer}{name}.weight": np.zeros((SIZE, SIZE)), f"{layer}{name}.bias": np.zeros(SIZE)}
    save_file({name: value.astype(np.float32) for name, value in weights.items()}, folder / "model.safetensors")
    config = {"model_type": "bert", "hidden_act": "gelu", "layer_norm_eps": 1e-12}
    (folder / "config.json").write_text(json.dumps(config | {"num_hidden_layers": 1, "num_attention_heads": 2}))
    tokenizer = {
        "version": "1.0",
        "added_tokens": [],
        "normalizer": {"type": "Lowercase"},
        "pre_tokenizer": {"type": "BertPreTokenizer"},
        "post_processor": {"type": "BertProcessing", "cls": ["[CLS]", 0], "sep": ["[SEP]", 1]},
        "model": {
            "type": "WordPiece",
            "vocab": vocabulary,
            "unk_token": "[UNK]",
            "continuing_subword_prefix": "##",
            "max_input_chars_per_word": 100,
        },
    }
    (folder / "tokenizer.json").write_text(json.dumps(tokenizer))
    return folder
