# lok detects Codex by this folder.
mkdir "$HOME/.codex"
