# Reads a JSON list of requirements, and prints a list with one word for each: met, missing,
# invalid or unknown. It reads the packages' metadata, and imports none of them.
import sys

sys.path[:] = [folder for folder in sys.path if folder]

import glob, importlib.metadata, json, os

try:
    from packaging.requirements import Requirement
except ImportError:
    try:
        from pip._vendor.packaging.requirements import Requirement
    except ImportError:
        Requirement = None


def installed(name, path):
    return next(iter(importlib.metadata.distributions(name=name, path=path)), None)


def is_met(wanted, path, seen):
    found = installed(wanted.name, path)
    if found is None or (wanted.specifier and not wanted.specifier.contains(found.version, prereleases=True)):
        return False
    for extra in wanted.extras:
        if (wanted.name, extra) not in seen:
            seen.add((wanted.name, extra))
            for more in map(Requirement, found.requires or []):
                if more.marker and more.marker.evaluate({"extra": extra}) and not is_met(more, path, seen):
                    return False
    return True


def verdict(name, detail, marker, folders):
    # Only inspect a virtual environment in the skill. Running its Python would execute its .pth
    # files.
    path = [
        packages
        for folder in folders
        for venv in (".venv", "venv")
        for packages in glob.glob(os.path.join(glob.escape(folder), venv, "lib", "*", "site-packages"))
    ] + sys.path
    if Requirement is None:
        if installed(name, path):
            return "unknown" if detail else "met"
        return "unknown" if marker else "missing"
    try:
        wanted = Requirement(name + detail + ("; " + marker if marker else ""))
        if wanted.marker and not wanted.marker.evaluate({"extra": ""}):
            return "met"
    except (ValueError, KeyError, RecursionError):
        return "invalid"
    try:
        return "met" if is_met(wanted, path, set()) else "missing"
    except (ValueError, TypeError):  # The installed package has broken metadata.
        return "missing"


print(json.dumps([verdict(**each) for each in json.loads(sys.stdin.buffer.read())]))
