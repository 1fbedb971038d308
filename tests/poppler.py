"""PDFs as another program reads them."""

import subprocess
import tempfile


def poppler(program, content, *arguments):
    with tempfile.NamedTemporaryFile(suffix=".pdf") as file:
        file.write(content)
        file.flush()
        return subprocess.check_output([program, file.name, *arguments], text=True)
