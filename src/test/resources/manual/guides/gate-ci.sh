. "$SETUPS/mean-review.sh"
commit_mean_on_a_branch
