. "$SETUPS/mean-review.sh"
commit_mean_on_a_branch
# A rule with a lower number comes before that of mean-review.sh.
later=$rules rules=99
answer codex 'def mean' "{\"findings\": [$finding,
  {\"file\": \"stats.py\", \"line\": 9, \"severity\": \"minor\", \"title\": \"Rounding loses cents\",
   \"detail\": \"The result is rounded to a whole number.\", \"quote\": \"return round(average)\"}]}"
rules=$later
