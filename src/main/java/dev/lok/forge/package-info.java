/// GitHub and GitLab, through the user's own `gh` and `glab`.
@NullMarked
package dev.lok.forge;

import org.jspecify.annotations.NullMarked;
