"""The converted models of a data folder. Editions share them, and each is named after the digest of its source."""

import re
import shutil
from contextlib import suppress
from pathlib import Path

from indexer.editions import disk
from indexer.editions.folder.checksums import CHECKSUMS, is_intact, write_checksums
from indexer.editions.folder.directory import DataDirectory
from indexer.editions.job import IndexJob
from indexer.editions.manifest import MODELS, EditionModel, Manifest, read_manifest
from indexer.search.semantic import extra
from indexer.shared.errors import TektonikError
from indexer.shared.progress import Progress

OFF = "none"
_FOLDER_NAME = re.compile(r"[0-9a-f]{16}")


def chosen_model(job: IndexJob, live: Manifest | None, progress: Progress) -> EditionModel | None:
    """That of the option, else of the configuration, else of the live edition. Only a new one needs its source."""
    kept = live.model if live else None
    asked = job.model or (job.settings.model if job.settings else "")
    if asked == OFF or not (name := asked or (kept.name if kept else "")):
        return None
    is_folder = bool(asked) and Path(asked).is_dir()
    name = str(Path(name).resolve()) if is_folder else name
    is_kept = kept and kept.name == name and not is_folder and is_intact(job.data / MODELS / kept.folder)
    if kept and job.is_redaction and not (is_kept and extra.is_installed()):  # a redaction waits for nothing
        return EditionModel(kept.name, kept.folder, is_used=False)
    if not extra.is_installed():
        raise TektonikError(
            f"Search by meaning, with the model {name}, needs the extra `model`: {extra.INSTALL}, "
            f"or index with --model {OFF}."
        )
    return EditionModel(name, kept.folder if kept and is_kept else _stored(job.data / MODELS, name, progress))


def _stored(models: Path, name: str, progress: Progress) -> str:
    from indexer.search.semantic import conversion, source

    progress("Loading the model", 0, None)
    files = source.located(name)
    folder = models / source.digest(files)
    if not is_intact(folder):
        progress("Converting the model", 0, None)
        if folder.exists():
            shutil.rmtree(folder)
        folder.mkdir(parents=True)
        conversion.convert(name, files, folder)
        write_checksums(folder)
        for path in (*folder.iterdir(), folder, models):
            disk.flush(path)
    return folder.name


def has_model(manifest: Manifest, model: EditionModel | None) -> bool:
    own, other = (each and (each.name, each.folder, each.is_used) for each in (manifest.model, model))
    return own == other


def edition_with_vectors(directory: DataDirectory, sound: list[str], model: EditionModel | None) -> Path | None:
    """The first of the sound editions whose vectors this model has made."""
    for path in map(directory.path, sound):
        if model and (used := read_manifest(path).used_model) and used.folder == model.folder:
            return path
    return None


def prune_models(directory: DataDirectory) -> None:
    """Removes those that no edition names. While an edition cannot be read, all stay."""
    models = directory.folder / MODELS
    with suppress(TektonikError, OSError):  # Windows keeps a file that a server has open
        folders = [folder for folder in models.glob("*") if _FOLDER_NAME.fullmatch(folder.name)]
        editions = [path for name in directory.present() if folders and (path := directory.path(name)).exists()]
        used = {model.folder for path in editions if (model := read_manifest(path).model)}
        for folder in folders:
            if folder.name not in used:
                (folder / CHECKSUMS).unlink(missing_ok=True)
                shutil.rmtree(folder)
        models.rmdir()  # if it is empty
