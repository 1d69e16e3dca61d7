/// Accesses GitHub and GitLab through the user's `gh` and `glab`, and opens Azure DevOps pull
/// requests through `az`.
@NullMarked
package dev.lok.forge;

import org.jspecify.annotations.NullMarked;
