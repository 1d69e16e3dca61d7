program acme-agent 'cat >/dev/null; echo "{\"reply\": {\"text\": \"Hello from Acme.\"}}"'
answer claude 'Say hello' 'Hello!'
