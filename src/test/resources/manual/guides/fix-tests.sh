echo 'echo "Helo, $1"' >greet.sh
cat >test.sh <<'TEST'
got=$(sh greet.sh Ada)
[ "$got" = 'Hello, Ada' ] || { echo "expected 'Hello, Ada', got '$got'"; exit 1; }
echo passed
TEST
git add . && git commit -qm 'Add a greeting'
answer any "got 'Helo, Ada'" '{"edits": [{"file": "greet.sh", "old": "Helo", "new": "Hello"}]}'
