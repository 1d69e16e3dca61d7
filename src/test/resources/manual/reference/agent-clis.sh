program other-agent 'cat >/dev/null; echo "{\"result\": \"Hi there.\", \"tokens\": 3}"'
