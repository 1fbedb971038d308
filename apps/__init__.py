import sys
from pathlib import Path

# Celery puts the working directory first on the import path. An earlier release that is started from inside this
# checkout, such as to make a backup before an upgrade, therefore finds this package. It must get its own apps.
_started = getattr(sys.modules.get("config"), "__file__", None)
if _started and (Path(_started).parents[1] / "uasrisk").is_dir():
    __path__ = [str(Path(_started).parents[1] / "apps")]
