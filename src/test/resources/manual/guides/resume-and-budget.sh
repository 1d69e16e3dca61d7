answer claude 'Outline a' '1. What we sell. 2. Where to find us.'
answer claude 'Write the post' 'We sell tea, and you can find us online.'
