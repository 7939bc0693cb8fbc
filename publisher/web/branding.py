"""The files that the keys `accent` and `logo` add to a site."""

import colorsys
import hashlib
from functools import lru_cache

from indexer.shared.settings import Settings

_Colour = tuple[float, ...]
_CONTRAST = 4.5  # WCAG AA
_LIGHT_MARK, _DARK_MARK = "#f8e6a6", "#584a16"  # of the backgrounds in site.css, the nearest to a link's colour


def branding_files(settings: Settings) -> dict[str, bytes]:
    """By their names in static/settings/."""
    files = {"accent.css": _style_sheet(settings.accent)} if settings.accent else {}
    if logo := settings.logo_picture:
        files[f"logo.{logo.suffix}"] = logo.content
    return files


def branding_path(settings: Settings, name: str) -> str:
    return f"static/settings/{name}?v={file_version(branding_files(settings)[name])}"


@lru_cache(maxsize=8)
def file_version(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:8]


@lru_cache(maxsize=8)
def _style_sheet(accent: str) -> bytes:
    light, dark = _legible(accent, _LIGHT_MARK, 0), _legible(accent, _DARK_MARK, 1)
    return (
        f":root {{ --accent: {light}; }}\n"
        f"@media screen and (prefers-color-scheme: dark) {{ :root {{ --accent: {dark}; }} }}\n"
        f".masthead {{ border-top-color: {accent}; }}\n"
    ).encode()


def _legible(colour: str, background: str, towards: int) -> str:
    """The same hue, moved towards black (0) or white (1) until it stands out from the background."""
    hue, lightness, saturation = colorsys.rgb_to_hls(*_channels(colour))
    for step in range(101):
        moved = colorsys.hls_to_rgb(hue, lightness + (towards - lightness) * step / 100, saturation)
        colour = "#" + bytes(round(channel * 255) for channel in moved).hex()
        ratio = (_luminance(colour) + 0.05) / (_luminance(background) + 0.05)
        if (ratio if towards else 1 / ratio) >= _CONTRAST:
            break
    return colour


def _channels(colour: str) -> _Colour:
    return tuple(byte / 255 for byte in bytes.fromhex(colour[1:]))


def _luminance(colour: str) -> float:
    red, green, blue = (c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in _channels(colour))
    return float(0.2126 * red + 0.7152 * green + 0.0722 * blue)
