# Exits 0 if the package or module is installed. It imports neither.
import importlib.metadata, importlib.util, sys

sys.path[:] = [folder for folder in sys.path if folder]
try:
    importlib.metadata.distribution(sys.argv[1])
except importlib.metadata.PackageNotFoundError:
    sys.exit("." in sys.argv[1] or importlib.util.find_spec(sys.argv[1].replace("-", "_")) is None)
