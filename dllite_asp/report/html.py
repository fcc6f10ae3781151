"""A page from the files in `pages/`, as one document that loads nothing else."""

import base64
import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

import jinja2

_FOLDER = Path(__file__).with_name("pages")


def page_from(name: str, title: str, caveats: Iterable[str], data: object, *, live: bool) -> str:
    """Render the page `name` as one HTML document. Only a `live` page may call its server."""
    scripts = (f"{each}.js" for each in ("elements", "drawing", "cards", name))
    script = "".join((_FOLDER / each).read_text("utf-8") for each in scripts)
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER), autoescape=True, undefined=jinja2.StrictUndefined
    )
    return environment.get_template(f"{name}.html").render(
        title=title,
        caveats=list(caveats),
        live=live,
        # Escaping "<" keeps the data from closing its script element.
        data=json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"),
        script=script,
        style=(_FOLDER / "style.css").read_text("utf-8"),
        digest=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )
