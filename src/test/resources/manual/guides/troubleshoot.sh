answer claude 'Name a colour' 'Teal.'
