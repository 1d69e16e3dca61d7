mkdir -p "$HOME/.claude" "$HOME/kit/skills/pdf"
cd "$HOME/kit"
printf -- '---\nname: pdf\ndescription: Fills in PDF forms.\n---\nRead the form first.\n' >skills/pdf/SKILL.md
git init -q && git add . && git commit -qm 'Add pdf'
