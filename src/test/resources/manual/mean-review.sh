# Both backends find the bug in `mean`, for the pages that review it.
finding='{"file": "stats.py", "line": 5, "severity": "important",
  "title": "Division by zero on an empty list", "detail": "len(prices) is 0 for an empty cart.",
  "quote": "return total(prices) / len(prices)", "fix": "Return 0 if there are no prices."}'
answer any 'def mean' "{\"findings\": [$finding]}"

commit_mean_on_a_branch() {
  git checkout -qb mean
  printf '\ndef mean(prices):\n    return total(prices) / len(prices)\n' >>stats.py
  git commit -qam 'Add the mean'
}
