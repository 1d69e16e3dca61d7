git commit -q --allow-empty -m 'Fix rounding in the cart'
git commit -q --allow-empty -m 'Add the mean price'
answer claude 'Fix rounding' '- New: `mean` gives the mean price.
- Fixed: the cart rounds correctly.'
answer claude 'Add the mean' '- New: `mean` gives the mean price.'
