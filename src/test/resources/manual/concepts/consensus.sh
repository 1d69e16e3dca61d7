answer claude 'migration' 'Yes.'
answer codex 'migration' '**yes**'
answer gemini 'migration' 'No'
