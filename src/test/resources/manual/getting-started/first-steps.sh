. "$SETUPS/mean-review.sh"
answer any 'rounding errors' 'No. Floats cause rounding errors, so store whole cents or use Decimal.'
answer claude 'be floats' 'No, floats cause rounding errors. Use Decimal.'
answer codex 'be floats' 'No. Store whole cents.'
answer claude 'added up' 'In `total`, in stats.py.'
answer codex 'added up' 'stats.py, line 2: `return sum(prices)`.'
answer codex 'empty list' 'It returns 0.'
