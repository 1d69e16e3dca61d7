answer gemini '' 'OK.'
