# What every page of the manual starts with. ManualTest runs this in the project, and then the
# script that has the page's path, such as guides/fix-tests.sh for docs/guides/fix-tests.md.
# $SETUPS is this folder.

# program NAME SCRIPT: puts a program on the PATH.
program() {
  printf '#!/bin/sh\n%s\n' "$2" >"$BOX/bin/$1"
  chmod +x "$BOX/bin/$1"
}

# answer BACKEND TEXT REPLY: the stand-in for BACKEND, or for `any`, gives REPLY to a prompt that
# holds TEXT. The first rule that matches wins.
rules=100
answer() {
  rules=$((rules + 1))
  printf %s "$2" >"$BOX/answers/$rules.$1"
  printf '%s\n' "$3" >"$BOX/answers/$rules"
  [ "$1" = any ] || stand_in "$1"
}

# stand_in NAME: installs a program that prints its reply in the format of that agent CLI.
stand_in() {
  case $1 in
    claude) format='{"type":"result","result":"%s","total_cost_usd":0.01,"usage":{"input_tokens":900,"output_tokens":100}}' ;;
    codex) format='{"type":"item.completed","item":{"type":"agent_message","text":"%s"}}\n{"type":"turn.completed","usage":{"input_tokens":900,"output_tokens":100}}' ;;
    gemini) format='{"response":"%s","stats":{"input_tokens":900,"output_tokens":100}}' ;;
  esac
  program "$1" "name=$1 format='$format'; . \"\$BOX/answers/stand-in\""
}

mkdir "$BOX/answers"
cat >"$BOX/answers/stand-in" <<'SCRIPT'
case " $* " in
  *" --version "*) echo 1.0.0; exit ;;
  *" status "*) echo '{"loggedIn": true}'; exit ;;
esac
prompt=$(cat) reply=OK.
for rule in "$BOX"/answers/*.*; do
  case $rule in *."$name" | *.any) ;; *) continue ;; esac
  case $prompt in *"$(cat "$rule")"*) reply=$(cat "${rule%.*}"); break ;; esac
done
printf "$format\n" "$(printf '%s\n' "$reply" | sed 's/[\\"]/\\&/g; s/	/\\t/g; $!s/$/\\n/' | tr -d '\n')"
SCRIPT
stand_in claude
stand_in codex

echo '# Shop' >README.md
cat >stats.py <<'PYTHON'
def total(prices):
    return sum(prices)
PYTHON
git init -q
git add README.md stats.py
git commit -qm 'Add the total'
