printf 'def mean(xs):\n    n = len(xs)\n    return sum(xs) / n\n' >mean.py
git add mean.py
answer claude '' '{"findings": [{"file": "mean.py", "line": 2, "severity": "important", "title": "Division by zero on an empty list", "detail": "n is 0 when xs is empty.", "quote": "return sum(xs) / n", "fix": "Return early."}]}'
answer codex '' '{"findings": [{"file": "mean.py", "line": 3, "severity": "minor", "title": "An empty list divides by zero", "detail": "n can be 0.", "quote": "sum(xs) / n"}, {"file": "mean.py", "line": 1, "severity": "critical", "title": "Input is run as code", "detail": "eval runs what the caller sends.", "quote": "eval(xs)"}]}'
