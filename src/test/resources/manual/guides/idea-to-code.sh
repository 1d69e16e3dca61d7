answer any 'Implement the step "count"' '{"edits": [
  {"file": "count.sh", "old": "", "new": "wc -w\n"},
  {"file": "count-test.sh", "old": "", "new": "[ $(echo a b | sh count.sh) = 2 ]\n"}]}'
answer any 'Implement the step "document"' '{"edits": [
  {"file": "README.md", "old": "# Shop\n", "new": "# Shop\n\n`sh count.sh` counts the words on stdin.\n"}]}'
answer any 'spec of the step "count"' '{"what": "Count the words on stdin.",
  "why": "Product texts have a word limit.", "how": "1. Call wc -w in count.sh. 2. Test it in count-test.sh.",
  "backup": "Use awk.", "files": ["count.sh", "count-test.sh"]}'
answer any 'spec of the step "document"' '{"what": "Describe count.sh.", "why": "People must find it.",
  "how": "1. Add a line to README.md.", "files": ["README.md"]}'
answer any 'Break this work' '{"steps": [
  {"name": "count", "description": "Count the words on stdin"},
  {"name": "document", "description": "Describe the command in the README", "depends_on": ["count"]}]}'
answer any '' 'A shell script around wc.'
