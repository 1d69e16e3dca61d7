answer any 'divides by zero' '`mean` divides by zero if the list is empty.'
answer claude 'List the bugs' 'The new function divides by zero on an empty list.'
answer codex 'List the bugs' '`mean([])` raises ZeroDivisionError.'
answer claude 'added up' 'In `total`, in stats.py.'
answer codex 'added up' 'stats.py, line 2: `return sum(prices)`.'
. "$SETUPS/mean-review.sh"
commit_mean_on_a_branch
