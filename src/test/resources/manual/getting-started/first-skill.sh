answer claude 'Start the subject with a verb' 'Add the mean of the prices'
# lok detects Codex by this folder.
mkdir "$HOME/.codex"
