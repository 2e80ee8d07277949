import os

# The tests start over a hundred Pythons. Without bytecode, each would compile crewplan's sources again.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
