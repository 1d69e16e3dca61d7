/// GitHub and GitLab, through the user's own `gh` and `glab`, and pull requests through `az`.
@NullMarked
package dev.lok.forge;

import org.jspecify.annotations.NullMarked;
