answer gemini '' 'OK.'
printf '#!/bin/sh\necho "You asked: $1"\n' >helper
chmod +x helper
