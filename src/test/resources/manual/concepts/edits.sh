answer claude 'Correct the spelling' '{"edits": [{"file": "hello.txt", "old": "Helo", "new": "Hello"}]}'
