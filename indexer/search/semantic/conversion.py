"""Converts a BERT sentence model into CTranslate2's format, with weights of one byte. It needs no PyTorch."""

import json
import shutil
from pathlib import Path
from typing import Any

import numpy as np
from ctranslate2 import specs
from safetensors.numpy import load_file

from indexer.search.semantic.nonsense import write_decoys
from indexer.search.semantic.source import CONFIG, MODULES, POOLING, TOKENIZER, WEIGHTS
from indexer.shared.errors import WrongCall

_ACTIVATIONS = {"gelu": "GELU", "gelu_new": "GELUTanh", "relu": "RELU"}


def convert(name: str, source: Path, target: Path) -> None:
    try:
        config = json.loads((source / CONFIG).read_bytes())
        _refuse_other_kinds(source, config)
        weights = {key.removeprefix("bert."): value for key, value in load_file(source / WEIGHTS).items()}
        spec = _spec(config, weights)
        spec.validate()
        spec.optimize("int8")
        spec.save(str(target))
        shutil.copyfile(source / TOKENIZER, target / TOKENIZER)
        write_decoys(target)
    except OSError:
        raise
    except Exception as error:  # safetensors and tokenizers raise plain exceptions
        cause = f"it lacks {error}" if isinstance(error, KeyError) else str(error)[:300]
        raise WrongCall(f"{name} holds no model that Tektonik can use: {cause}.") from error


def _refuse_other_kinds(source: Path, config: dict[str, Any]) -> None:
    if config["model_type"] != "bert" or config.get("position_embedding_type", "absolute") != "absolute":
        raise ValueError(f"it has the type {config['model_type']}, and only plain BERT models are read")
    modules = json.loads((source / MODULES).read_bytes()) if (source / MODULES).exists() else []
    if other := {each["type"].rpartition(".")[2] for each in modules} - {"Transformer", "Pooling", "Normalize"}:
        raise ValueError(f"its module {min(other)} is not read")
    pooling = json.loads((source / POOLING).read_bytes()) if (source / POOLING).exists() else {}
    if not pooling.get("pooling_mode_mean_tokens", pooling.get("pooling_mode", "mean") == "mean"):
        raise ValueError("it does not pool by the mean of the tokens")


def _spec(config: dict[str, Any], weights: dict[str, Any]) -> Any:
    def joined(*keys: str) -> Any:
        return np.concatenate([weights.pop(key) for key in keys], dtype=np.float32)

    def set_linear(linear: Any, *names: str) -> None:
        linear.weight, linear.bias = (joined(*[f"{name}.{part}" for name in names]) for part in ("weight", "bias"))

    def set_norm(norm: Any, name: str) -> None:
        norm.gamma, norm.beta = joined(f"{name}.LayerNorm.weight"), joined(f"{name}.LayerNorm.bias")

    encoder = specs.TransformerEncoderSpec(
        config["num_hidden_layers"],
        config["num_attention_heads"],
        pre_norm=False,
        activation=specs.Activation[_ACTIVATIONS[config["hidden_act"]]],
        layernorm_embedding=True,
        num_source_embeddings=2,
        embeddings_merge=specs.EmbeddingsMerge.ADD,
    )
    encoder.scale_embeddings = False
    tokens = len(weights["embeddings.word_embeddings.weight"])
    encoder.embeddings[0].weight = joined("embeddings.word_embeddings.weight")
    encoder.embeddings[1].weight = joined("embeddings.token_type_embeddings.weight")
    encoder.position_encodings.encodings = joined("embeddings.position_embeddings.weight")
    set_norm(encoder.layernorm_embedding, "embeddings")
    for number, layer in enumerate(encoder.layer):
        at, attention = f"encoder.layer.{number}", layer.self_attention
        set_linear(attention.linear[0], *[f"{at}.attention.self.{part}" for part in ("query", "key", "value")])
        set_linear(attention.linear[1], f"{at}.attention.output.dense")
        set_norm(attention.layer_norm, f"{at}.attention.output")
        set_linear(layer.ffn.linear_0, f"{at}.intermediate.dense")
        set_linear(layer.ffn.linear_1, f"{at}.output.dense")
        set_norm(layer.ffn.layer_norm, f"{at}.output")
    spec = specs.TransformerEncoderModelSpec(encoder)
    spec.register_vocabulary(list(map(str, range(tokens))))  # it is given numbers, never the tokens
    spec.config.unk_token, spec.config.layer_norm_epsilon = "0", config["layer_norm_eps"]
    return spec
