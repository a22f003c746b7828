"""The applicant's or the lab's logo, read within limits and made the same for every format."""

import io
import warnings
from pathlib import Path

from rfsym.documents.model import Logo
from rfsym.errors import FileError, visible
from rfsym.files import read_bytes

_LARGEST_FILE = 20_000_000
_MOST_PIXELS = 40_000_000
_ROOM = (130, 42)  # points
_PIXELS_PER_POINT = 4


def read_logo(path: Path) -> Logo:
    """As plain RGB on white, without the file's metadata: PDF/A allows no more."""
    from PIL import Image, ImageOps

    content, name = read_bytes(path, most=_LARGEST_FILE), visible(str(path))
    too_large = FileError(f"{name}: the logo has more than {_MOST_PIXELS // 10**6} million pixels. Make it smaller.")
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content), formats=("PNG", "JPEG")) as file:
            if file.width * file.height > _MOST_PIXELS:
                raise too_large
            image = ImageOps.exif_transpose(file).convert("RGBA")
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, SyntaxError):
        raise FileError(f"{name}: the logo is not a PNG or JPEG picture, or is damaged. Save it anew as one.") from None
    image.thumbnail((_ROOM[0] * _PIXELS_PER_POINT, _ROOM[1] * _PIXELS_PER_POINT), Image.Resampling.LANCZOS)
    flat, png = Image.new("RGB", image.size, "white"), io.BytesIO()
    flat.paste(image, mask=image)
    flat.save(png, "PNG")
    scale = min(_ROOM[0] / flat.width, _ROOM[1] / flat.height)
    return Logo(png.getvalue(), flat.width * scale, flat.height * scale)
